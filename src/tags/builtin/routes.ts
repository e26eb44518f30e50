import type { Literal } from '../../model/expression.js';
import {
  ANY,
  HTTP_METHODS,
  isCommonMethod,
  parseMethods,
  readsAsMethod,
} from '../../model/methods.js';
import { isCallForm, isNull } from '../syntax/arguments.js';
import { flatten } from '../syntax/lists.js';
import type { RouteDraft, Tag, TagArgs } from '../tag.js';
import { invalid, never, requireOn, some, tag } from './define.js';
import { applyKeys, keysFor, settings, toMethods } from './keys.js';

const ROUTE_KEYS = keysFor(
  ...(['path', 'name', 'middleware', 'withoutMiddleware', 'prefix', 'noPrefix', 'domain'] as const),
  ...(['where', 'defaults', 'schemes', 'port', 'when', 'priority', 'env', 'version'] as const),
  ...(['summary', 'description', 'tags', 'status', 'group'] as const),
);

/** Drops the query from `/users?page=1`, which people write to document it. */
function toPath(written: string, draft: RouteDraft, args: TagArgs): string {
  if (!isCallForm(args) && !written.startsWith('/') && /^\p{L}/u.test(args.prose)) {
    throw invalid(
      `"${written}" could be a path, or the start of a sentence.`,
      `Start the path with a slash: /${written}. Put a dash before prose.`,
    );
  }
  if (/^\w+::[A-Z_]+$/.test(written))
    throw invalid(`${written} is a PHP constant, which cannot be read.`, 'Write the path itself.');
  const query = written.includes('?') ? /(?<![({\\])\?[\w[\]]+(?:[=&][^/]*)?$/.exec(written) : null;
  if (query) {
    // In Express 4, /ab?cd and /ab(cd)?e have optional text.
    const optional = written.replace(/(?:\((\w+)\)|(\w))\?(?=\w+$)/, '[$1$2]');
    const orElse = optional === written ? '' : ` For optional text, write ${optional}.`;
    draft.report(`The query ${query[0]} plays no part in matching.`, {
      severity: 'warning',
      hint: `Remove it. @fromQuery reads a value from the query.${orElse}`,
    });
  }
  const path = query ? written.slice(0, query.index) : written;
  if (/^https?:\/\//i.test(path))
    throw invalid(
      `"${path}" is a URL, not a path.`,
      'Write the path alone, and the host in @domain.',
    );
  return path;
}

function hasPathKey({ named }: TagArgs): boolean {
  return 'path' in named || 'uri' in named;
}

function declareRoute(
  draft: RouteDraft,
  args: TagArgs,
  methods: string[],
  paths: string[],
): RouteDraft {
  // On a class, a tag without a path only sets what its handlers inherit.
  const hasPath = paths.length > 0 || hasPathKey(args);
  const route = draft.subject.kind === 'function' || hasPath ? draft.addRoute() : draft;
  if (methods.length > 0) route.methods.replace(...methods);
  const given = paths.filter((path) => !isNull(path, args));
  for (const path of given) route.paths.add(toPath(path, draft, args));
  reportLikelyName(draft, paths, args);
  applyKeys(route, args);
  return route;
}

const FILE_ENDING = /\.(?:html?|json|xml|txt|php|js|css|csv|pdf|ico|png|svg|rss|ya?ml)$/i;

/** Webman's `@Get('/user/{id}', 'user.show')` gives a name, where docroute reads a second path. */
function reportLikelyName(draft: RouteDraft, paths: string[], args: TagArgs): void {
  const [first = '', last = '', more] = paths;
  const isName = /^\p{L}[\p{L}\p{N}_.-]*$/u.test(last) && !FILE_ENDING.test(last);
  if (!isName || more !== undefined || isNull(last, args) || !isCallForm(args)) return;
  const isDotted = last.includes('.');
  if (!isDotted && !first.includes('/')) return;
  draft.report(`"${last}" is read as a second path, and not as the route's name.`, {
    severity: isDotted ? 'warning' : 'note',
    hint: `Write name='${last}' for a name, or '/${last}' for a path.`,
  });
}

function verb(name: string, methods: string[], aliases?: string[]): Tag {
  return tag(
    name,
    { aliases, kind: 'route', syntax: 'list', params: ROUTE_KEYS },
    (draft, args) => {
      const { values } = args;
      const word =
        values.length > 1
          ? values.find((value) => /^[A-Z|]+$/.test(value) && isCommonMethod(value))
          : undefined;
      if (word)
        throw invalid(
          `@${name} already says the method, so "${word}" would be a path.`,
          `Remove it, or use @route ${word} /path.`,
        );
      declareRoute(draft, args, methods, values);
    },
  );
}

/** The name in `@Route('/form', ['GET', 'POST'], 'user.form')`, the order of Symfony and Webman. */
function nameAfterMethods(args: TagArgs): string | undefined {
  const [path, methods, name, more] = args.positional;
  const areMethods = (value: Literal): boolean => flatten([value]).every(readsAsMethod);
  const isThatOrder =
    isCallForm(args) &&
    more === undefined &&
    typeof name === 'string' &&
    !areMethods(path!) &&
    areMethods(methods!);
  const isName = isThatOrder && /^[\p{L}\p{N}_][^/\s,{]*$/u.test(name) && !/^[A-Z|]+$/.test(name);
  return isName && !('name' in args.named || 'as' in args.named) ? name : undefined;
}

/** `@route GET /users`, `@route {GET} /users`, `@route('GET|POST', '/users')`. */
function generalRoute(draft: RouteDraft, args: TagArgs): void {
  const name = nameAfterMethods(args);
  const values = args.values
    .slice(0, name === undefined ? undefined : -1)
    .flatMap(
      (value) => /^((?:M-(?=SEARCH)|[A-Za-z|{}])+)\s+(\S.*)$/s.exec(value)?.slice(1) ?? value,
    );
  const isCommon = (value: string, index: number): boolean =>
    isCommonMethod(value) && (value === value.toUpperCase() || index < values.length - 1);
  const others = values.filter((value, index) => !isCommon(value, index));
  // A word such as SEARCH is a path where the tag has nothing else that could be one.
  const isAlone = others.length === 1 && args.prose === '';
  const isPath = isAlone && !others[0]!.includes('|') && !hasPathKey(args);
  const isRare = (value: string): boolean =>
    !isPath && !isCommonMethod(value) && readsAsMethod(value);
  const paths = others.filter((value) => !isRare(value));
  const stray = isAlone
    ? undefined
    : paths.find((path) => /^\{?(?:M-|(?:[A-Z-]+\|)*)[A-Z]{3,}\}?$/.test(path));
  const methods = values.filter((value, index) => isCommon(value, index) || isRare(value));
  noteLikelyMethod(draft, paths, methods, args.prose);
  declareRoute(draft, args, toMethods(stray ? [stray] : methods), paths).name = isNull(name, args)
    ? undefined
    : name;
}

/**
 * Reports a word that is probably meant as a method: `@route purge /cache` reads as two paths, and
 * `@route /cache PURGE` as a path and prose.
 */
function noteLikelyMethod(
  draft: RouteDraft,
  paths: string[],
  methods: string[],
  prose: string,
): void {
  if (methods.length > 0) return;
  const isLikely = (text = ''): boolean => !isCommonMethod(text) && !!parseMethods(text);
  const [first = ''] = paths;
  const isPath = isLikely(first) && (paths.length > 1 || readsAsMethod(first));
  const word = isPath ? first : readsAsMethod(prose) && isLikely(prose) ? prose : undefined;
  if (word === undefined) return;
  draft.report(`"${word}" is read as ${isPath ? 'a path' : 'prose'} here, not as a method.`, {
    severity: 'note',
    hint: `For the method, write @route ${word.toUpperCase()} /path.`,
  });
}

const general = { kind: 'route', syntax: 'list', params: [...ROUTE_KEYS, ...keysFor('method')] };

export const routeTags = [
  ...HTTP_METHODS.map((method) => verb(method.toLowerCase(), [method])),
  verb('restful', ['GET', 'POST', 'PUT', 'DELETE']),
  verb('any', [ANY], ['all']),
  tag('route', general, generalRoute),
  // Only `@api(…)` counts, since `@api {get} /users` belongs to apiDoc.
  tag('api', { ...general, claims: never }, generalRoute),

  tag('uri', { aliases: ['path'], kind: 'route', syntax: 'list' }, (draft, args) => {
    some(
      args.values.map((value) => value || '/'),
      "@uri('/users')",
    );
    const paths = args.values.map((path) => toPath(path, draft, args));
    if (draft.subject.kind === 'class') draft.prefix.replace(...paths);
    else draft.paths.add(...paths);
  }),

  tag(
    'method',
    {
      aliases: ['methods'],
      kind: 'setting',
      layered: true,
      claims: readsAsMethod,
    },
    (draft, args) => settings.method(draft, args.positional, args.mode),
  ),

  tag('fallback', { scope: 'function', kind: 'route', syntax: 'text' }, (draft, args) => {
    const paths = args.values
      .flatMap((text) => text.split(/(?<=^\/\S*(?:, +\/\S*)*), +(?=\/)/))
      .filter((text) => text.startsWith('/'));
    if (paths.length === 0) requireOn('fallback', draft, args);
    draft.paths.add(...paths.map((path) => path.split(/\s/)[0]!));
    draft.fallback = true;
  }),
];
