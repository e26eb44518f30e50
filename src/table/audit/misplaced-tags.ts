import { adviceOf, type Hint } from '../../base/errors.js';
import { ALL_METHODS } from '../../model/methods.js';
import type { Place, Problem } from '../../model/problem.js';
import { namesOf } from '../../tags/registry.js';
import { foreignSpelling } from '../../tags/syntax/foreign-spellings.js';
import { isForeign, nearMiss } from '../../tags/syntax/near-misses.js';
import type { OtherTag, Reading, TagUse } from '../../tags/syntax/reading.js';
import type { Tag } from '../../tags/tag.js';
import { closest, didYouMean } from '../../text/suggest.js';
import { kebabCase } from '../../text/words.js';
import type { Context } from '../context.js';

/* The problems of tags that stand where they take no effect. */

export type MisplacedTag = Problem & Place;

export function kindOf(tag: Tag): string {
  return tag.kind ?? 'guard';
}

/**
 * Whether a tag limits who reaches a route, as `@middleware(auth)` does, so that ignoring it is a
 * risk.
 */
function wouldGuard({ tag, args }: TagUse): boolean {
  return kindOf(tag) === 'guard' || (args !== undefined && 'middleware' in args.named);
}

function stray(
  code: string,
  isError: boolean,
  { place }: { place: Place },
  message: string,
  hint: Hint,
): MisplacedTag {
  return { code, severity: isError ? 'error' : 'warning', ...place, message, ...adviceOf(hint) };
}

/** Reports the tags in a comment on something that is not a handler. `reason` says what that is. */
export function unattached({ uses }: Reading, reason: string, hint: string): MisplacedTag[] {
  // A lone @middleware is how people label a function that is one.
  const lost = uses.filter(
    ({ tag, args }) => !/^(?:middleware|onRequest)$/.test(tag.name) || args?.text !== '',
  );
  const grave = lost.find(({ tag }) => kindOf(tag) === 'route') ?? lost.find(wouldGuard);
  const use = grave ?? lost.find(({ tag }) => kindOf(tag) === 'setting' && tag.name !== 'method');
  return use
    ? [stray('unattached-tag', grave !== undefined, use, `@${use.name} ${reason}.`, hint)]
    : [];
}

export function inWrongComment({ uses }: Reading, onRoute: boolean): MisplacedTag[] {
  const lost = uses.filter(({ tag }) => kindOf(tag) !== 'documentation');
  // A route that is commented out takes its own guard with it.
  const guard =
    onRoute && !lost.some(({ tag }) => tag.kind === 'route') ? lost.find(wouldGuard) : undefined;
  const use = guard ?? lost[0];
  if (!use) return [];
  const message = `@${use.name} is not in a doc comment, so it ${guard ? 'would not guard the route' : 'has no effect'}.`;
  const move = 'Move it into a comment that starts with /** (exactly two stars)';
  const hint =
    use.tag.kind === 'route'
      ? `If a hand-written router serves this handler, docroute route:import moves the route with its guards. By hand: ${move.toLowerCase()}, and bring each guard along with @middleware, or the route will be open.`
      : `${move}, or delete it.`;
  return [stray('wrong-comment', guard !== undefined, use, message, hint)];
}

export function inProse({ mentions }: Reading, onRoute: boolean): MisplacedTag[] {
  return mentions
    .filter(({ tag }) => kindOf(tag) !== 'documentation')
    .map((mention) => {
      const guards = onRoute && wouldGuard(mention);
      const message = `@${mention.name} stands in prose, so it ${guards ? 'would not guard the route' : 'has no effect'}.`;
      return stray(
        'tag-in-prose',
        guards,
        mention,
        message,
        'Start a line with it, or put it in backticks if it is only text.',
      );
    });
}

/** Whether a tag is none of ours, of the tools that we know, or of those that the config names. */
export function isUnknown({ name }: OtherTag, { registry, settings }: Context): boolean {
  return (
    !isForeign(name) && !registry.get(name) && !settings.ignoreTags.includes(name.toLowerCase())
  );
}

const ROUTE_WORD = /(?:^|-)(?:get|post|put|patch|delete|route|mapping)(?:-|$)/;

/** Whether an unknown tag is another router's way to declare a route: `@RouteGet('/x')`, `@GetMapping()`. */
function declaresRoute({ name, text, call }: OtherTag): boolean {
  const hasPath = /^[(（]?\s*(?:\w+\s*=\s*)?['"]?\/[\w{:'"]/.test(text);
  return ROUTE_WORD.test(kebabCase(name)) ? call || hasPath : call && hasPath;
}

/**
 * Whether an unknown tag is a rare HTTP method with a path, as in `@purge /cache`. Some such
 * methods are ordinary words too, which may precede a file's path.
 */
function isVerbWithoutTag({ name, text }: OtherTag): boolean {
  const isWord =
    /^(?:bind|checkout|connect|copy|lock|merge|move|notify|report|search|(?:un)?subscribe|trace)$/i.test(
      name,
    );
  return !isWord && ALL_METHODS.includes(name.toUpperCase()) && text.startsWith('/');
}

/**
 * Where a comment is: on a `route`; on a possible handler, in a file that has routes
 * (`beside routes`) or has none (`alone`); or on anything else (`aside`).
 */
export type CommentPosition = 'route' | 'beside routes' | 'alone' | 'aside';

export function unknownTags(
  { others }: Reading,
  position: CommentPosition,
  context: Context,
): MisplacedTag[] {
  return others.flatMap((other) => {
    const { name, text, call, place } = other;
    const isIgnored = context.settings.ignoreTags.includes(name.toLowerCase());
    const foreign = position === 'aside' || isIgnored ? undefined : foreignSpelling(name, text);
    if (foreign) {
      const { written, owner, hint, onlyDescribes } = foreign;
      const message = `${written} is from ${owner}, and has no effect here.`;
      const isAmongRoutes = position !== 'alone';
      if (onlyDescribes ? position !== 'route' : isAmongRoutes)
        return stray('unknown-tag', call && isUnknown(other, context), other, message, hint);
      context.problems.note('unknown-tag', place, message, hint);
    }
    if (!isUnknown(other, context)) return [];
    if ((position === 'beside routes' || position === 'alone') && isVerbWithoutTag(other)) {
      const hint = `Write @route ${name.toUpperCase()} before the path.`;
      return stray('unknown-tag', true, other, `Unknown tag @${name}.`, hint);
    }
    const near = nearMiss(name, text, context.registry);
    const isGrave = near && ['route', 'guard'].includes(kindOf(near.tag));
    const counts =
      isGrave ||
      ((position === 'route' || position === 'beside routes') && (call || near)) ||
      ((position === 'beside routes' || position === 'alone') && declaresRoute(other));
    if (!counts) return [];
    const likely = near?.name ?? closest(name, [...context.registry].flatMap(namesOf));
    const hint = `${likely ? `Did you mean @${likely}? ` : ''}A tag of your own goes under "tags" in the config, and another tool's under "ignoreTags".`;
    const { fixes } = likely ? didYouMean(`@${name}`, `@${likely}`) : {};
    return stray('unknown-tag', true, other, `Unknown tag @${name}.`, { hint, fixes });
  });
}
