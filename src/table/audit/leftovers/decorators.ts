import { remember, unique } from '../../../base/collections.js';
import type { Place } from '../../../model/problem.js';
import type { Route } from '../../../model/route.js';
import type { Member, Sources } from '../../../model/source.js';
import { originsOf } from '../../../symbols/origins.js';
import { isSourceFile, series } from '../../../text/words.js';
import type { Context } from '../../context.js';
import type { DraftedController } from '../../layers/drafting.js';
import { decoratorFrom, guardNamed, type Leftover } from './libraries.js';
import { isReplaced, keyOf, literalOf, statusOf } from './replacements.js';

type Origin = Pick<Leftover, 'foreign' | 'isWrapped'>;

/** Whether a name in a file stands for a library's decorator, which is never a middleware. */
export function isForeignDecorator(sources: Sources, file: string, name: string): boolean {
  if (!isSourceFile(file)) return false;
  return originsOf(sources, file, name, decoratorFrom).some(({ isWrapped }) => !isWrapped);
}

/**
 * Reports the decorators of tsoa, NestJS and routing-controllers in a tagged class. One whose effect
 * is lost gets a warning. Those that tags have replaced, and those that only fed the document, share
 * one note.
 */
export function checkDecorators(
  { holder, handlers, controller }: DraftedController,
  routes: readonly Route[],
  { sources, problems }: Context,
): void {
  if (!holder) return;
  const { chain, members } = holder.lineage;
  const origins = new Map<string, Origin[]>();
  const leftoversOn = (file: string, on: Member): Leftover[] =>
    [...(on.decorators ?? []), ...(on.parameterDecorators ?? [])].flatMap((use) =>
      remember(origins, `${file} ${use.name}`, () => originsIn(sources, file, use.name)).map(
        (origin) => ({ ...origin, file, use, on }),
      ),
    );
  const idle: Leftover[] = [];
  const warned = new Set<Leftover['use']>();
  const check = (leftover: Leftover, subject: string, own: readonly Route[]): void => {
    if (warned.has(leftover.use)) return;
    if (isReplaced(leftover, own)) return void idle.push(leftover);
    warned.add(leftover.use);
    const code = leftover.foreign.kind === 'guard' ? 'unguarded-route' : 'leftover-decorator';
    const lacking = own.find((route) => !isReplaced(leftover, [route]));
    const name = leftover.foreign.kind === 'prefix' ? subject : (lacking?.action ?? subject);
    problems.warn(code, placeOf(leftover), messageFor(leftover, name, own), hintFor(leftover));
  };

  /** In tsoa, a method's own `@Security` or `@NoSecurity` takes the place of its class's. */
  const withOwnSecurity = new Set<string>();
  for (const { name, action, current, routing } of handlers) {
    const versions = members.get(current.member.static ? `static ${name}` : name) ?? [];
    const own = routes.filter((route) => route.action === action);
    // A route tag that has failed has an error of its own.
    if (routing && own.length === 0) continue;
    for (const version of versions) {
      for (const leftover of leftoversOn(version.file, version.member)) {
        const { kind, name: origin } = leftover.foreign;
        if (/^(?:No)?Security$/.test(origin)) withOwnSecurity.add(action);
        if (kind === 'source' && version.member !== current.member) continue;
        if (own.length > 0 || kind === 'route') check(leftover, action, own);
      }
    }
  }
  for (const { file, declaration } of chain) {
    for (const leftover of leftoversOn(file, declaration)) {
      const isOverridden = ({ action }: Route): boolean =>
        leftover.foreign.name === 'Security' && withOwnSecurity.has(action);
      const under = routes.filter((route) => !isOverridden(route));
      if (routes.length > 0) check(leftover, controller.name, under);
    }
  }

  const rest = idle.filter(({ use, foreign }) => !warned.has(use) && foreign.library !== '');
  const first = rest.find(({ on }) => on === chain.at(-1)!.declaration) ?? rest[0];
  if (!first) return;
  const names = unique(rest.map(({ use }) => `@${use.name}`));
  const moves = rest.flatMap(({ use, foreign: { kind, ours } }) =>
    kind === 'documentation' && ours ? `${ours} for @${use.name}` : [],
  );
  problems.note(
    'leftover-decorator',
    placeOf(first),
    `${controller.name} still has ${series(names, 'and')}, which docroute does not read.`,
    `Remove ${names.length > 1 ? 'them' : 'it'}.${moves.length > 0 ? ` For the document, write ${series(unique(moves), 'and')}.` : ''}`,
  );
}

function originsIn(sources: Sources, file: string, name: string): Origin[] {
  const found = originsOf(sources, file, name, decoratorFrom).map(({ known, isWrapped }) => ({
    foreign: known,
    isWrapped,
  }));
  const named = found.length === 0 && guardNamed(name);
  if (named) return [{ foreign: named, isWrapped: false }];
  // A decorator gets one warning, so its gravest loss goes first.
  const rank = ({ foreign }: Origin): number => Number(foreign.kind !== 'guard');
  return found.sort((a, b) => rank(a) - rank(b));
}

function placeOf({ file, use: { line, column } }: Leftover): Place {
  return { file, line, column };
}

function messageFor(leftover: Leftover, subject: string, routes: readonly Route[]): string {
  const { use, foreign, isWrapped, on } = leftover;
  const library = foreign.library && `${foreign.library}'s `;
  const what = isWrapped
    ? `@${use.name}, which uses ${library}${foreign.name},`
    : `${library}@${use.name}`;
  const loss = {
    route: `${subject} has no ${routes.length > 0 ? 'such ' : ''}route`,
    prefix: `the routes of ${subject} lack that prefix`,
    guard: `${subject} may be open: none of its own guards is named like it`,
    exemption: `${subject} still needs a sign-in`,
    status: `${subject} may answer with another status`,
    source: `${subject} does not get "${on.parameters?.[use.parameter!]?.name || '{…}'}" as it did`,
    behaviour: `${subject} behaves differently`,
    documentation: 'the document lacks it',
  }[foreign.kind];
  return `${what} has no effect here, so ${loss}.`;
}

function hintFor(leftover: Leftover): string {
  const { foreign, use, on } = leftover;
  const isPath = foreign.kind === 'route' || foreign.kind === 'prefix';
  const unknown = isPath && use.args.length === 0 ? '' : '…';
  const first =
    foreign.kind === 'source'
      ? (keyOf(leftover) ?? '*')
      : ((isPath ? literalOf(leftover)?.replace(/^\//, '') : statusOf(leftover)) ?? unknown);
  const name = on.parameters?.[use.parameter!]?.name || 'name';
  const ours = foreign.ours
    .replace('$name', () => name)
    .replace('$1', () => first)
    .replace(`(${name}='${name}')`, () => `(${name})`);
  const pipe = use.args.find(({ text }) => text.endsWith('Pipe'))?.text;
  const pipes =
    foreign.kind === 'source' && pipe ? ` A type or @validate does the work of ${pipe}.` : '';
  const orElse =
    foreign.kind === 'guard' ? ' If a guard already does its work, just remove it.' : '';
  return `Replace the decorator with ${ours}.${pipes}${orElse}`;
}
