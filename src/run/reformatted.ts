// A formatter breaks the checksum of a generated file as an edit does, so the code has to be compared.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../config/settings.js';
import type { Change } from '../emit/disk/survey.js';
import type { Output } from '../emit/render.js';
import { isSameCode } from '../scanner/parsing/same-code.js';
import { decode } from '../text/decode.js';
import { shortHash } from '../text/hash.js';
import { writeInCache } from './cache-file.js';

/** It is apart from the cache file, which a new version of docroute discards just as the output changes. */
function lastOutputPath({ cacheFolder, out }: Settings): string {
  return join(cacheFolder, `output-${shortHash(out, 12)}.json`);
}

/** Keeps the generated texts, to compare the files with once the output has changed. */
export function keepOutput(settings: Settings, output: Output): void {
  if (settings.cache !== false) writeInCache(lastOutputPath(settings), JSON.stringify([...output]));
}

function lastOutput(settings: Settings): Output | undefined {
  if (settings.cache === false) return undefined;
  try {
    return new Map(
      JSON.parse(readFileSync(lastOutputPath(settings), 'utf8')) as [string, string][],
    );
  } catch {
    return undefined;
  }
}

/** The changes that remain if formatting is no edit: such a file stays while it is current, and needs no copy afterwards. */
export function allowFormatting(changes: Change[], settings: Settings): Change[] {
  const last = changes.some(({ save }) => save) ? lastOutput(settings) : undefined;
  const holds = (file: string, text: string | undefined): boolean => {
    if (text === undefined) return false;
    try {
      return isSameCode(file, decode(readFileSync(join(settings.out, file))).text, text);
    } catch {
      // What cannot be compared counts as edited.
      return false;
    }
  };
  return changes.flatMap((change) => {
    const { file, text, save } = change;
    if (!save) return change;
    return holds(file, text) ? [] : { ...change, save: !holds(file, last?.get(file)) };
  });
}
