/** What a function's body shows of how it would answer a request. */
export interface ResponseBehaviour {
  /** It may return something to send. `literal` where that is always JSON or text, written out. */
  returns?: 'literal' | 'other';
  /**
   * It answers through a response or a context, or hands one on, or calls `next`. `evidently` where
   * it always shows, once the function is done, whether it has.
   */
  answers?: 'evidently' | 'somehow';
  /** It returns data on a path where it has surely not answered, though it does on others. */
  answersOrReturns?: true;
  /** The functions whose result it returns, after it has handed them its response or context. */
  delegates?: string[];
  /** All that it returns is written out as JSON or text, whatever else it does. */
  onlyLiterals?: true;
  /** Its body is empty. */
  isStub?: true;
  /** It returns an object after it has arranged to answer later. */
  returnsTooEarly?: true;
  /** It uses its first parameter as a request, in a way that a context would not serve. */
  readsRequest?: true;
  /** It calls its third parameter, or has that called. */
  callsNext?: true;
  /** For a wrapper that never answers: what becomes of the result of the function that it wraps. */
  relays?: 'result' | 'nothing';
}

/** One of the objects that a framework hands to its handlers. */
export type FrameworkObject = 'request' | 'response' | 'context' | 'next';

const OBJECTS = new Map<string, FrameworkObject>([
  ['req', 'request'],
  ['request', 'request'],
  ['res', 'response'],
  ['response', 'response'],
  ['reply', 'response'],
  ['ctx', 'context'],
  ['c', 'context'],
  ['next', 'next'],
]);

/** The object that a parameter is named for. An unused one may start with `_`. */
export function objectNamed(name: string): FrameworkObject | undefined {
  return OBJECTS.get(name[0] === '_' ? name.slice(1) : name);
}

/** The object that the name of a type speaks of, as in `AuthedRequest` or `Context<Env>`. */
export function objectTyped(type: string): FrameworkObject | undefined {
  const name = /^[\w$.]*/.exec(type)![0];
  if (/(?:Request|Req|IncomingMessage)$/.test(name)) return 'request';
  if (/(?:Response|Reply)$/.test(name)) return 'response';
  if (/(?:Context|Ctx)$/.test(name)) return 'context';
  return /\bNext(?:Function)?$/.test(name) ? 'next' : undefined;
}
