import { remember } from '../base/collections.js';
import { digest } from '../text/hash.js';
import { pack, unpack } from './packing.js';

/** Short text, or plain data. */
export type Answer = string | object;

/** One kind of question. Its key tells one question from another. */
export interface Topic<Value extends Answer = Answer> {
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
  packed: string | Buffer | undefined;
  value: object | undefined;
  /** The last run in which it was found to hold. */
  run: number;
}

/** The entries as JSON. A basis names entries by their position, and `body` is an index into the bodies. */
export type LedgerIndex = [
  topic: string,
  rows: [key: string, digest: string, basis: number[] | null, body?: number][],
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

  constructor(index: LedgerIndex = [], bodies: readonly Buffer[] = []) {
    const all: Entry[] = [];
    for (const [name, rows] of index) {
      const topic = this.#topic(name);
      for (const row of rows) {
        const packed = row[3] === undefined ? undefined : bodies[row[3]];
        const entry = entryOf(topic, row[0], row[1], packed);
        topic.entries.set(row[0], entry);
        all.push(entry);
      }
    }
    let at = 0;
    for (const [, rows] of index)
      for (const row of rows) all[at++]!.basis = row[2]?.map((other) => all[other]!);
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
    this.#enter(this.#topic(name), '', '', [...this.#work.asked], outcome);
  }

  /** The outcome of an earlier run, if all that it asked has the same answer now. */
  conclusion(name: string): object | undefined {
    const entry = this.#topic(name).entries.get('');
    return entry && this.#holds(entry) ? (valueOf(entry) as object) : undefined;
  }

  /** Drops what this run had no use for. A topic that it never touched may be of use to another command. */
  sweep(): void {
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
  list(): { index: LedgerIndex; bodies: (string | Buffer)[] } {
    this.sweep();
    this.#isChanged = false;
    const positions = new Map<Entry, number>();
    for (const { entries } of this.#topics.values())
      for (const entry of entries.values()) positions.set(entry, positions.size);
    const bodies: (string | Buffer)[] = [];
    const index = [...this.#topics].map(([name, { entries }]): LedgerIndex[number] => [
      name,
      Array.from(entries.values(), (entry) => {
        const basis = entry.basis?.map((other) => positions.get(other)!) ?? null;
        const packed = (entry.packed ??= entry.value && pack(entry.value));
        return packed === undefined
          ? [entry.key, entry.digest, basis]
          : [entry.key, entry.digest, basis, bodies.push(packed) - 1];
      }),
    ]);
    return { index, bodies };
  }

  #topic(name: string): Topic {
    return remember(this.#topics, name, () => ({ entries: new Map(), run: 0 }));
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
    const [value, packed] = typeof answer === 'string' ? [] : [answer, pack(answer)];
    const text = packed === undefined ? (answer as string) : digest(packed);
    if (known?.digest !== text) return this.#enter(topic, key, text, basis, value, packed);
    if (basis ?? known.basis) this.#isChanged = true;
    known.basis = basis;
    known.value ??= value;
    return known;
  }

  #enter(
    topic: Topic,
    key: string,
    text: string,
    basis: Entry['basis'],
    value: Entry['value'],
    packed?: string,
  ): Entry {
    const entry = entryOf(topic, key, text, packed);
    entry.basis = basis;
    entry.value = value;
    topic.entries.set(key, entry);
    this.#isChanged = true;
    return entry;
  }
}

function entryOf(topic: Topic, key: string, text: string, packed: Entry['packed']): Entry {
  return { topic, key, digest: text, basis: undefined, packed, value: undefined, run: 0 };
}

function valueOf(entry: Entry): Answer {
  if (entry.packed !== undefined) entry.value ??= unpack(entry.packed.toString()) as object;
  return entry.value ?? entry.digest;
}
