import type { CodeLens, Hover } from 'vscode-languageserver';
import { guardsOf, type Guard } from '../../model/guards.js';
import { toRouteInfo } from '../../model/listing.js';
import { formatPlace, type Place } from '../../model/problem.js';
import type { Route } from '../../model/route.js';
import type { Tag } from '../../tags/tag.js';
import { nameInTag, type Cursor, type Viewed } from '../cursor.js';
import { covers, type Span } from '../file-text.js';
import type { Target } from '../name-resolver.js';
import type { ProjectView } from '../project-view.js';

/** Markdown's code span, whatever backticks the text has. */
function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const [fence, pad] = ['`'.repeat(longest + 1), longest > 0 ? ' ' : ''];
  return fence + pad + text + pad + fence;
}

function link(view: ProjectView, { file, line }: Place): string {
  const uri = view.documents.uriOf(view.pathOf(file));
  return `[${code(`${file}:${line}`)}](<${uri}#L${line}>)`;
}

/** What a tag says of itself, as Markdown. */
export function helpOf({ help }: Tag): string {
  const example = help?.example && `\`\`\`ts\n/** ${help.example} */\n\`\`\``;
  return [help?.description, example].filter(Boolean).join('\n\n');
}

function addressOf(route: Route): string {
  const { methods, domain, path } = toRouteInfo(route);
  return `${methods.join('|')} ${domain ?? ''}${path}`;
}

function labelOf({ step, name }: Guard): string {
  return step?.label ?? `inject(${name})`;
}

function describeRoute(view: ProjectView, route: Route): string {
  const guards = guardsOf(route).map((guard, index) => {
    const how = guard.step?.isGlobal ? ', global,' : guard.isOptional ? ', optional,' : '';
    return `${index + 1}. ${code(labelOf(guard))}${how} from ${link(view, guard.place)}`;
  });
  const only = route.env ? `, only in ${route.env.map(code).join(', ')}` : '';
  const heading = `**${code(addressOf(route))}** → ${code(route.action)}${only}`;
  return `${heading}\n\n${guards.join('\n') || 'No guard runs before it.'}`;
}

function describeTarget(view: ProjectView, target: Target): string | undefined {
  const { settings, providers } = view.resolver.context;
  const { name } = target;
  if (target.kind === 'code') return `${code(name)}, declared at ${link(view, target.place)}`;
  if (target.kind === 'token') {
    const { action } = providers.get(name)!.handler;
    return `The token ${code(name)}, provided by ${code(action)} at ${link(view, target.place)}`;
  }
  if (target.kind !== 'middleware') return undefined;
  const members = settings.middlewareGroups.get(name);
  return members
    ? `The group ${code(name)}, which runs ${members.map(code).join(', ')}`
    : `The alias ${code(name)} for ${code(settings.aliases.get(name)!)}`;
}

export function hover(cursor: Cursor): Hover | undefined {
  const { view, file, offset } = cursor;
  const shown = (span: Span, ...parts: (string | undefined)[]): Hover | undefined => {
    const value = parts.filter(Boolean).join('\n\n---\n\n');
    const { range } = view.locate(file, span) ?? {};
    return value ? { contents: { kind: 'markdown', value }, range } : undefined;
  };
  const name = nameInTag(cursor);
  const meaning = name && describeTarget(view, name.target);
  if (meaning) return shown(name.span, meaning);

  // On a route tag, the rest of its line counts too, since that is where the path is.
  const { text } = view.textOf(file);
  const tag = view
    .tagsIn(file)
    .filter(({ span }) => span.start <= offset && !/\n|\*\//.test(text.slice(span.start, offset)))
    .at(-1);
  if (!tag) return undefined;
  const routes = view.routes
    .filter(({ place }) => formatPlace(place) === formatPlace(tag.use.place))
    .map((route) => describeRoute(view, route));
  if (covers(tag.span, offset)) return shown(tag.span, ...routes, helpOf(tag.use.tag));
  return shown({ start: offset, end: offset }, ...routes);
}

/** One line above each route tag, such as `GET /admin/users · auth → audit`. */
export function codeLenses({ view, file }: Viewed): CodeLens[] {
  return view.routes.flatMap((route) => {
    const location = route.place.file === file && view.locate(file, view.spanAt(route.place));
    if (!location) return [];
    const guards = guardsOf(route).map(labelOf).join(' → ') || 'no guard';
    const title = `${addressOf(route)} · ${guards}`;
    return { range: location.range, command: { title, command: '' } };
  });
}
