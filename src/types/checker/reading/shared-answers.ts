import type { APIRequestGenerator } from 'native-typescript/sync';

const PENDING = Symbol();

/**
 * Asks a question once for each key. Readers run interleaved, so several may need an answer that is
 * still on its way, as for a field that two types inherit. They wait for it.
 */
export class SharedAnswers<Key, Value> {
  readonly #answers = new Map<Key, Value | typeof PENDING>();

  /** `ask` must not need an answer of its own key, or it would wait forever. */
  constructor(private readonly ask: (key: Key) => APIRequestGenerator<Value>) {}

  *get(key: Key): APIRequestGenerator<Value> {
    if (!this.#answers.has(key)) {
      this.#answers.set(key, PENDING);
      this.#answers.set(key, yield* this.ask(key));
    }
    while (this.#answers.get(key) === PENDING) yield [];
    return this.#answers.get(key) as Value;
  }
}
