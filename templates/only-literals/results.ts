// What a project gets in place of the declarations in ../shared where every result is written out as JSON or text.
import type { Exchange } from '../shared/exchange.js';
import type { Reply } from '../shared/results/deliver.js';
import type { Outline } from '../shared/trimming/outlines.js';
import { trimmedValue } from '../shared/trimming/trimmed.js';

/** Every handler of these routes writes its result out, so the code for files and streams is left out. */
export function payloadOf(_exchange: Exchange, value: unknown, _reply: Reply): unknown {
  return value;
}

export function trimmedResult(result: unknown, outline: Outline): unknown {
  return trimmedValue(result, outline);
}
