import { objectNamed } from '../../../model/frameworks/objects.js';
import type { ResponseBehaviour } from '../../../model/response-behaviour.js';
import { takesResponse } from '../../../model/listing.js';
import type { Argument, Call } from '../../../model/route.js';
import type { Member, Sources } from '../../../model/source.js';
import { definitionOf, memberNamed } from '../../../symbols/definitions.js';
import type { Version } from '../../../symbols/lineage.js';
import { placeOf, type BindingSite } from './binding-site.js';
import { kindOf, kindOfType } from './parameter-kinds.js';
import { takesSocket } from './wants-binding.js';

/** Counts the result of `return signIn(res)` as data, where `signIn` can be read and returns some. */
function behaviourOf(
  { file, member: { behaviour } }: Version,
  sources: Sources,
): ResponseBehaviour | undefined {
  const givesData = (name: string): boolean => {
    const found = memberNamed(sources, file, name);
    const {
      parameters = [],
      behaviour: its,
      wrapped,
    } = found ? definitionOf(found, sources).member : ({} as Partial<Member>);
    const knowsIt = parameters.some((each) =>
      /response|context/.test(objectNamed(each.name) ?? ''),
    );
    return knowsIt && !wrapped && its?.returns !== undefined && its.answers !== 'somehow';
  };
  return behaviour?.delegates?.some(givesData) ? { ...behaviour, returns: 'other' } : behaviour;
}

/**
 * How a handler responds (`own`), and how each wrapper or factory around it does (`makers`), as in
 * `asyncHandler(show)`.
 */
function behavioursOf(
  { file, member }: Version,
  sources: Sources,
  depth = 0,
): { own: ResponseBehaviour | undefined; makers: (ResponseBehaviour | undefined)[] } {
  const lookUp = (name: string): Version | undefined => memberNamed(sources, file, name);
  const { standsFor, madeBy = [] } = member;
  const behaviour = behaviourOf({ file, member }, sources);
  // Nothing depends on the wrappers of a handler that answers for itself.
  if (behaviour?.answers && !behaviour.returns) return { own: behaviour, makers: [] };
  const makers = madeBy.map((name) => lookUp(name)?.member.makes);
  const inner = !behaviour && standsFor !== undefined && depth < 8 ? lookUp(standsFor) : undefined;
  const found = inner && behavioursOf(inner, sources, depth + 1);
  const own = behaviour ?? found?.own;
  if (own) return { own, makers: [...makers, ...(found?.makers ?? [])] };
  const made = makers.pop();
  return { own: made?.relays ? undefined : made, makers };
}

/**
 * Decides when to send the result of a handler that could also respond through `res` or its
 * context.
 */
function sendsOf(site: BindingSite, isBound: boolean): Pick<Call, 'sends' | 'returns'> {
  const { handler, sources, problems } = site;
  const { action, current } = handler;
  const { own, makers } = behavioursOf(current, sources);
  // A handler whose body cannot be read, such as a package's, is taken to respond for itself.
  if (!own) return {};
  const { returns, answers } = own;
  const report = (level: 'error' | 'note', message: string, hint: string): void =>
    problems[level]('unsent-result', placeOf(handler), message, hint);
  if (own.returnsTooEarly) {
    report(
      'note',
      `${action} arranges to answer later through the response, so it should not return a value too.`,
      'Return nothing, or await the work and return the result.',
    );
  }
  if (answers && !returns) return {};

  const wrapper = current.member.madeBy?.[0] || 'its wrapper';
  const isRelayed = makers.every((maker) => maker?.relays === 'result');
  const needsSending = answers ? own.answersOrReturns : returns;
  if (needsSending && makers.length === 1 && makers[0]?.relays === 'nothing') {
    report(
      'error',
      `${wrapper} drops what ${action} returns, so it would never be sent.`,
      `Return the result from ${wrapper}, or leave ${wrapper} out: a rejected promise reaches the error handler on every target.`,
    );
  } else if (!returns && !isRelayed && !isBound) {
    if (makers.every((maker) => !maker?.answers || maker.relays)) {
      report(
        'note',
        `${action} returns nothing and sends nothing, so only ${wrapper} could answer.`,
        'Return a value, or answer through the response.',
      );
    }
    return {};
  }
  if (!isRelayed || answers === 'somehow') return { sends: 'ifAny', returns };
  return { sends: answers ? 'unlessAnswered' : 'always', returns };
}

/** Decides who sends a handler's result. Undefined leaves the handler to its framework. */
export function callOf(bound: Argument[] | undefined, site: BindingSite): Call | undefined {
  const { member } = site.handler.current;
  if (bound) {
    const { behaviour } = member;
    if (takesResponse(bound)) return { arguments: bound, ...sendsOf(site, true) };
    // In `return load(id)`, the scanner cannot tell `id` from a response that is passed on, so any
    // result is possible.
    return {
      arguments: bound,
      returns:
        (behaviour?.answers && !behaviour.onlyLiterals) || member.wrapped
          ? 'other'
          : behaviour?.returns,
    };
  }
  const { parameters = [] } = member;
  // `(req, res) {}` is yet to be written, and will answer for itself.
  if (takesSocket(parameters) || (member.behaviour?.isStub && parameters.length > 1))
    return undefined;
  if (!site.route.guesses) noteGuess(member, site);
  const sending = sendsOf(site, false);
  if (!sending.sends) return undefined;

  const [first, second] = parameters.map(({ name }) => objectNamed(name));
  const isRequest = first === 'request' && !member.wrapped;
  const objects: Argument[] = [];
  if (isRequest && second === 'response') objects.push({ from: 'request' }, { from: 'response' });
  else if (isRequest && !second && member.behaviour?.readsRequest)
    objects.push({ from: 'request' });
  return { arguments: objects, native: isRequest ? 'request' : 'context', ...sending };
}

/**
 * Adds a note where a handler's only parameter gets the request, though its name suggests a value,
 * as in `create(user)`.
 */
function noteGuess({ parameters = [], wrapped, behaviour }: Member, site: BindingSite): void {
  const { handler, sources, problems } = site;
  const { file } = handler.current;
  const { name = '', rest } = parameters[0] ?? {};
  if (parameters.length !== 1 || wrapped || rest !== undefined || behaviour?.answers === 'somehow')
    return;
  if (/^(?:_.*|r|rq|req|c|ctx|context|)$/.test(name)) return;
  const { declared } = site.parameters()[0]!;
  const isDoubtful =
    name === 'request'
      ? declared !== undefined && kindOfType(declared, file, sources) === 'data'
      : kindOf({ name, declared }, file, sources) === undefined;
  if (!isDoubtful) return;
  problems.note(
    'unbound-parameter',
    placeOf(handler),
    `The parameter "${name}" of ${handler.action} gets the framework's own request.`,
    `If that is meant, name it req. For a value, write @fromBody(${name}), @fromQuery(${name}) or @inject(${name}).`,
  );
}
