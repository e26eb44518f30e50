import { deserialize, serialize } from 'node:v8';
import { remember } from '../base/collections.js';
import { digest } from '../text/hash.js';

/** Short text, or plain data. */
export type Answer = string | object;

/** One kind of question. Its key tells one question from another. */
export interface Topic<Value extends Answer = Answer> {
  readonly name: string;
  readonly entries: Map<string, Entry>;
  answer?: (key: string) => Value;
  /** The last run that asked about it. */
  run: number;
}

export interface Entry {
  topic: Topic;
  key: string;
  /** Text that is the same for the same answer. For an answer that is text, it is the answer. */
  digest: string;
  /** What was asked on the way to it, in order. Absent where it has to be worked out in every run. */
  basis: Entry[] | undefined;
  packed: Buffer | undefined;
  value: object | undefined;
  /** The last run in which it was found to hold. */
  run: number;
}

/** A basis names entries by their position in this list. */
export type StoredLedger = [
  topic: string,
  key: string,
  digest: string,
  packed: Buffer | undefined,
  basis: number[] | undefined,
][];

interface Work {
  asked: Set<Entry>;
  isVolatile: boolean;
}

const newWork = (): Work => ({ asked: new Set(), isVolatile: false });

/**
 * Answers, each with the questions that were asked on the way to it. An answer is worked out again only
 * if one of those gets another answer. They are checked in the order in which they were asked, up to
 * the first that differs, so a run looks at just the files that a run with an empty ledger would.
 */
export class Ledger {
  readonly #topics = new Map<string, Topic>();
  #isChanged = false;
  #run = 1;
  /** What the answer in progress has asked; outside of any, what the run has. */
  #work = newWork();

  constructor(stored: StoredLedger = []) {
    const all = stored.map(([name, key, text, packed]) =>
      this.#add(this.#topic(name), key, text, packed),
    );
    stored.forEach((row, at) => (all[at]!.basis = row[4]?.map((other) => all[other]!)));
    this.#isChanged = false;
  }

  /** It differs from what was loaded or last listed. */
  get isChanged(): boolean {
    return this.#isChanged;
  }

  /** Starts a run. Within one, each question is answered once. */
  begin(): void {
    this.#run++;
    this.#work = newWork();
  }

  /** A topic whose answers follow from those of other questions, and from nothing else. */
  derived<Value extends Answer>(name: string, answer: (key: string) => Value): Topic<Value> {
    const topic = this.#topic(name) as Topic<Value>;
    topic.answer = answer;
    return topic;
  }

  /** A topic that looks outside, as at the disk, and so is asked anew in every run. */
  fact(name: string, answer: (key: string) => string): Topic<string> {
    return this.derived(name, (key) => {
      this.volatile();
      return answer(key);
    });
  }

  /** Says that the answer in progress depends on something that the ledger cannot check. */
  volatile(): void {
    this.#work.isVolatile = true;
  }

  ask<Value extends Answer>(topic: Topic<Value>, key = ''): Value {
    return valueOf(this.#depend(topic, key)) as Value;
  }

  /** Asks a question, but leaves its answer packed. */
  digestOf(topic: Topic, key = ''): string {
    return this.#depend(topic, key).digest;
  }

  /** The last answer to a question, whether or not it still holds. */
  last(topic: Topic<string>, key = ''): string | undefined {
    return topic.entries.get(key)?.digest;
  }

  /** Records the outcome of the whole run, which rests on all that the run has asked. */
  conclude(name: string, outcome: object): void {
    if (this.#work.isVolatile) return;
    this.#add(this.#topic(name), '', '', serialize(outcome)).basis = [...this.#work.asked];
  }

  /** The outcome of an earlier run, if all that it asked has the same answer now. */
  conclusion(name: string): object | undefined {
    const entry = this.#topic(name).entries.get('');
    return entry && this.#holds(entry) ? (valueOf(entry) as object) : undefined;
  }

  /** Drops what this run had no use for. A topic that it never touched may be of use to another command. */
  #sweep(): void {
    const topics = [...this.#topics.values()];
    const isGone = (entry: Entry): boolean => entry.topic.entries.get(entry.key) !== entry;
    for (let dropped = true; dropped;) {
      dropped = false;
      for (const { entries, run } of topics) {
        for (const entry of entries.values()) {
          if (entry.run === this.#run) continue;
          if (run === this.#run || entry.basis?.some(isGone)) dropped = entries.delete(entry.key);
        }
      }
    }
  }

  /** All that a later process needs, for the constructor. */
  store(): StoredLedger {
    this.#sweep();
    this.#isChanged = false;
    const all = [...this.#topics.values()].flatMap(({ entries }) => [...entries.values()]);
    const positions = new Map(all.map((entry, at) => [entry, at]));
    return all.map(({ topic, key, digest, packed, basis }) => [
      topic.name,
      key,
      digest,
      packed,
      basis?.map((other) => positions.get(other)!),
    ]);
  }

  #topic(name: string): Topic {
    return remember(this.#topics, name, () => ({ name, entries: new Map(), run: 0 }));
  }

  #depend(topic: Topic, key: string): Entry {
    const entry = this.#current(topic, key, topic.entries.get(key));
    this.#work.asked.add(entry);
    return entry;
  }

  #current(topic: Topic, key: string, known: Entry | undefined): Entry {
    if (known?.run === this.#run) return known;
    const entry = known && this.#holds(known) ? known : this.#workOut(topic, key, known);
    entry.run = topic.run = this.#run;
    return entry;
  }

  #holds({ basis }: Entry): boolean {
    if (!basis) return false;
    for (const entry of basis) {
      if (entry.run === this.#run) continue;
      const { topic, key } = entry;
      if (!topic.answer) return false;
      try {
        if (this.#current(topic, key, topic.entries.get(key)) !== entry) return false;
      } catch {
        // It is thrown again where the answer is worked out, and may be expected there.
        return false;
      }
    }
    return true;
  }

  /** An answer that comes out as it was keeps its entry, so that what rests on it still holds. */
  #workOut(topic: Topic, key: string, known: Entry | undefined): Entry {
    const outer = this.#work;
    const work = (this.#work = newWork());
    let answer: Answer;
    try {
      answer = topic.answer!(key);
    } catch (error) {
      // Whoever catches it depends on what led to it.
      for (const entry of work.asked) outer.asked.add(entry);
      outer.isVolatile ||= work.isVolatile;
      throw error;
    } finally {
      this.#work = outer;
    }
    const basis = work.isVolatile ? undefined : [...work.asked];
    const [value, packed] = typeof answer === 'string' ? [] : [answer, serialize(answer)];
    const text = packed === undefined ? (answer as string) : digest(packed);
    const entry = known?.digest === text ? known : this.#add(topic, key, text, packed);
    if (basis ?? entry.basis) this.#isChanged = true;
    entry.basis = basis;
    entry.value ??= value;
    return entry;
  }

  #add(topic: Topic, key: string, digest: string, packed: Buffer | undefined): Entry {
    const entry = { topic, key, digest, packed, value: undefined, basis: undefined, run: 0 };
    topic.entries.set(key, entry);
    this.#isChanged = true;
    return entry;
  }
}

function valueOf(entry: Entry): Answer {
  if (entry.packed !== undefined) entry.value ??= deserialize(entry.packed) as object;
  return entry.value ?? entry.digest;
}
