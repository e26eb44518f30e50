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
