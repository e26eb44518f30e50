import type { Argument, Route } from '../../../model/route.js';
import type { Member } from '../../../model/source.js';
import { kebabCase } from '../../../text/words.js';
import { isGuardedAlike, needsSignIn } from './guard-names.js';
import type { Leftover } from './libraries.js';

/* Decides whether a route's tags already do what a leftover decorator did. */

/** The first argument of a library's own decorator, where that is written out. */
export function literalOf({ use: { args }, isWrapped }: Leftover): string | undefined {
  return !isWrapped && args[0]?.isLiteral ? args[0].text : undefined;
}

export function isReplaced(leftover: Leftover, routes: readonly Route[]): boolean {
  const { foreign } = leftover;
  switch (foreign.kind) {
    case 'route':
      return routes.some(
        (route) =>
          (foreign.method === '' || route.methods.includes(foreign.method)) &&
          (foreign.name === 'Method' || hasPath(route, leftover)),
      );
    case 'prefix':
      return routes.some((route) => hasPath(route, leftover));
    case 'guard':
      return routes.every((route) => isGuardedAlike(route, leftover));
    case 'exemption':
      return routes.every((route) => !needsSignIn(route));
    case 'status':
      return routes.every((route) => hasStatus(route, leftover));
    case 'source':
      return routes.every((route) => isFilledAlike(route, leftover));
    case 'behaviour':
      return routes.every((route) => behavesAlike(route, leftover));
    case 'documentation':
      return true;
    default:
      return foreign satisfies never;
  }
}

/** Whether a route has the plain segments of a decorator's path. It may have gained others. */
function hasPath({ segments, prefixLength }: Route, leftover: Leftover): boolean {
  const path = literalOf(leftover);
  if (path === undefined)
    return leftover.foreign.kind === 'route' || leftover.use.args.length === 0 || prefixLength > 0;
  return path
    .split('/')
    .filter((text) => /^[\w.-]+$/.test(text))
    .every((text) => segments.some((each) => each.kind === 'literal' && each.text === text));
}

const STATUSES = new Map([
  ['ok', '200'],
  ['created', '201'],
  ['accepted', '202'],
  ['no-content', '204'],
]);

/** The status in `@HttpCode(201)` or `@HttpCode(HttpStatus.CREATED)`. */
export function statusOf(leftover: Leftover): string | undefined {
  const name = leftover.isWrapped ? '' : (leftover.use.args[0]?.text ?? '');
  return literalOf(leftover) ?? STATUSES.get(kebabCase(name.split('.').at(-1)!));
}

function hasStatus({ status }: Route, leftover: Leftover): boolean {
  const wanted = statusOf(leftover);
  if (wanted === undefined) return status !== undefined;
  // tsoa also takes a range such as `2XX`, which only the document shows.
  return !/^\d+$/.test(wanted) || answersWith(Number(wanted), status, leftover.on);
}

/** Whether a handler answers with a status when it sets none itself. */
export function answersWith(wanted: number, status: number | undefined, handler: Member): boolean {
  return wanted === (status ?? (handler.behaviour?.returns ? 200 : 204));
}

/** NestJS's pipes that do what a parameter's type does here. */
const CONVERTS = /^Parse(?:Int|Float|Bool|Enum|Array|Date)Pipe$/;

function isFilledAlike({ call, validate }: Route, leftover: Leftover): boolean {
  const { use, foreign, on, isWrapped } = leftover;
  if (foreign.kind !== 'source' || use.parameter === undefined) return true;
  if (!call || call.native) {
    const native = ['request', 'response', 'next'] as const;
    const given = native[use.parameter];
    return foreign.name === 'Ctx' ? use.parameter === 0 : foreign.from.includes(given!);
  }
  const argument = argumentAt(call.arguments, use.parameter);
  // A parameter that could not be bound has an error of its own.
  if (!argument || call.arguments.length < (on.parameters?.length ?? 0)) return true;
  // A provider may stand in for anything but tsoa's responder.
  if (argument.from === 'provider') return foreign.from.length > 0;
  if (!foreign.from.includes(argument.from)) return false;
  if (isWrapped || argument.into || !('optional' in argument)) return true;

  const hasPipe = use.args.some(({ text }) => text.endsWith('Pipe') && !CONVERTS.test(text));
  if (hasPipe && !Object.hasOwn(validate ?? {}, argument.from)) return false;
  if (foreign.name.startsWith('Uploaded')) return true;
  const [first] = use.args;
  if (foreign.key && first && !first.isLiteral && !/Pipe$|^$/.test(first.text)) return true;
  const wanted = keyOf(leftover);
  return argument.from === 'headers'
    ? wanted?.toLowerCase() === argument.key?.toLowerCase()
    : wanted === argument.key;
}

/** The one value that a parameter's decorator takes from its part of the request. */
export function keyOf(leftover: Leftover): string | undefined {
  const { foreign, use, on } = leftover;
  if (foreign.kind !== 'source' || !foreign.key) return undefined;
  const own = foreign.key === 'or its own name' ? on.parameters?.[use.parameter!]?.name : undefined;
  return literalOf(leftover) ?? own;
}

/** The keys of a destructured parameter are arguments of their own, so positions are counted. */
function argumentAt(all: readonly Argument[], wanted: number): Argument | undefined {
  let index = -1;
  return all.find(({ into }) => (index = into?.index ?? index + 1) === wanted);
}

function behavesAlike({ call, validate, segments }: Route, leftover: Leftover): boolean {
  const { foreign, use } = leftover;
  switch (foreign.name) {
    case 'UseInterceptors':
      // A `File` in the body does what NestJS's upload interceptors did.
      if (use.args.length > 0 && use.args.every(({ text }) => /Files?\w*Interceptor$/.test(text)))
        return true;
      return call?.transform !== undefined;
    case 'UseInterceptor':
    case 'SerializeOptions':
    case 'ResponseClassTransformOptions':
      return call?.transform !== undefined;
    case 'UsePipes':
      return validate !== undefined;
    case 'OnUndefined':
      return literalOf(leftover) === '204';
    case 'Version':
      return segments.some(
        (each) => each.kind === 'literal' && each.text.replace(/^v/, '') === literalOf(leftover),
      );
    default:
      return false;
  }
}
