import type { Mode } from '../../model/layer.js';
import type { Problems } from '../../model/problem.js';
import type { Doc } from '../../model/source.js';
import { suggest } from '../../text/suggest.js';
import { namesOf, type TagRegistry } from '../registry.js';
import { readBare, readBracketed, type Reading, type TagUse } from './reading.js';

const ENTRY =
  /^(\s*)@?(\p{L}[\p{L}\p{N}_]*(?:-[\p{L}\p{N}_]+)*)\s*(\[\]\s*=|[+-]?[=＝]|[:：]|(?=[({[（])|$|(?<=\s))\s*(.*)$/su;
const MODES: Record<string, Mode> = { '+': 'add', '[': 'add', '-': 'remove' };

/** Splits off a `;` or `#` comment that follows a space outside quotes. */
function splitComment(line: string): [string, string] {
  for (const match of line.matchAll(/'[^']*'|"[^"]*"|(?<!\S)([;#])/g)) {
    if (match[1]) return [line.slice(0, match.index).trimEnd(), line.slice(match.index + 1)];
  }
  return [line.trimEnd(), ''];
}

/**
 * Reads a route.ini as class-level tags, one a line. INI libraries keep only the last of a repeated
 * key, which would drop a guard, and give no line numbers.
 */
export function readIni(
  doc: Doc,
  file: string,
  registry: TagRegistry,
  problems: Problems,
): Reading {
  const reading: Reading = { uses: [], others: [], mentions: [], intro: '' };
  const lines = doc.text.split('\n');
  for (let row = 0; row < lines.length; row++) {
    const place = { file, line: row + 1, column: 1 };
    let [line, comment] = splitComment(lines[row]!);
    if (/^\s*(?:\[\s*(?:routes?|docroute)\s*\])?$/i.test(line)) continue;
    while (/[,，\\]$/.test(line) && !/^\s*(?:$|[\w-]+\s*[+-]?=)/.test(lines[row + 1] ?? '')) {
      const [more, moreComment] = splitComment(lines[++row]!);
      [line, comment] = [`${line.replace(/\\$/, '')} ${more}`, moreComment];
    }

    const [, indent = '', name, operator = '', value = ''] = ENTRY.exec(line) ?? [];
    place.column += indent.length;
    const tag = name === undefined ? undefined : registry.get(name);
    if (name === undefined) {
      const hint = 'Write key=value, as in middleware=auth. A route.ini has no sections.';
      problems.error('ini-syntax', place, 'This line cannot be read.', hint);
    } else if (!tag) {
      const keys = [...registry].filter((other) => other.scope !== 'function').flatMap(namesOf);
      const hint = suggest(
        name,
        keys,
        'A key is the name of a class-level tag, such as prefix or middleware.',
      );
      problems.error('unknown-tag', place, `Unknown key "${name}".`, hint);
    } else {
      const use: TagUse = { tag, name, place };
      if (operator === '' && /^[({[（]/.test(value)) readBracketed(use, value, doc);
      else readBare(use, value, MODES[operator[0] ?? ''] ?? 'replace', doc);
      use.trailing = [use.args?.prose ?? '', comment];
      reading.uses.push(use);
    }
  }
  return reading;
}
