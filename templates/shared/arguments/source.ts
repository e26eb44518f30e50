import type { Exchange } from '../exchange.js';
import { Refusal, type Fault } from '../handlers/refusal.js';

/** Where one argument of a handler comes from. */
export interface Source {
  read(exchange: Exchange, isOptional?: boolean): unknown;
  /** It is read only once the request's own values have all proved good. */
  late?: true;
  /** It lets the handler answer for itself. */
  answers?: true;
  /** It is one key of a destructured parameter. */
  into?: { key: string; isFirst: boolean };
}

/** The values of `sources`, or why the request is refused. */
export async function readArguments(
  sources: Source[],
  exchange: Exchange,
): Promise<unknown[] | Refusal> {
  const args: unknown[] = [];
  const faults: Fault[] = [];
  for (const late of [undefined, true]) {
    for (const [index, source] of sources.entries()) {
      if (source.late !== late) continue;
      try {
        const value = await source.read(exchange);
        args[index] = source.answers ? (value as unknown[])[0] : value;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (late) return error;
        faults.push(...error.faults);
      }
    }
    if (faults.length > 0) return new Refusal(400, faults);
  }
  return sources.some((source) => source.into) ? gathered(sources, args) : args;
}

/** Puts the values of a destructured parameter's keys into one argument. */
function gathered(sources: Source[], values: unknown[]): unknown[] {
  const args: unknown[] = [];
  sources.forEach(({ into }, index) => {
    const value = values[index];
    if (!into) args.push(value);
    else args.push({ ...(into.isFirst ? {} : (args.pop() as object)), [into.key]: value });
  });
  return args;
}
