import type { Exchange } from '../exchange.js';
import { Refusal, type Fault } from '../handlers/refusal.js';

/** Where one argument of a handler comes from. tsc holds `T` to the handler's parameter, and `never` fits any. */
export interface Source<T = never> {
  /** Only a type: it is never set. */
  readonly gives?: T;
  read(exchange: Exchange, isOptional?: boolean): unknown;
  /** The part of the request that it reads, and the key in that part. */
  at?: { in: Fault['in']; key: string | undefined };
  /** It is read before all others, since it may refuse a request that is not signed in. */
  early?: true;
  /** It is read only once the request's own values have all proved good. */
  late?: true;
  /** It lets the handler answer for itself. */
  answers?: true;
  /** It is one key of a destructured parameter. */
  into?: { key: string; isFirst: boolean };
}

/** A type that says nothing is not held against a parameter. */
export type Known<T> = unknown extends T ? never : Exclude<T, undefined | void>;

export type ValuesOf<Sources extends Source<unknown>[]> = Sources extends unknown
  ? { [Index in keyof Sources]: Sources[Index] extends Source<infer T> ? T : never }
  : never;

/** The values of `sources`, or why the request is refused. */
export async function readArguments(
  sources: Source<unknown>[],
  exchange: Exchange,
): Promise<unknown[] | Refusal> {
  const args: unknown[] = [];
  const faults: Fault[] = [];
  for (const stage of ['early', 'values', 'late']) {
    for (const [index, source] of sources.entries()) {
      if (stage !== (source.early ? 'early' : source.late ? 'late' : 'values')) continue;
      try {
        const value = await source.read(exchange);
        args[index] = source.answers ? (value as unknown[])[0] : value;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (stage !== 'values') return error;
        faults.push(...error.faults);
      }
    }
    if (faults.length > 0) return new Refusal(400, faults);
  }
  return sources.some((source) => source.into) ? gathered(sources, args) : args;
}

/** Puts the values of a destructured parameter's keys into one argument. */
function gathered(sources: Source<unknown>[], values: unknown[]): unknown[] {
  const args: unknown[] = [];
  sources.forEach(({ into }, index) => {
    const value = values[index];
    if (!into) args.push(value);
    else if (into.isFirst) args.push({ [into.key]: value });
    else args.push({ ...(args.pop() as object), [into.key]: value });
  });
  return args;
}
