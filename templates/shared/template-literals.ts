import type { Rule } from './rules.js';

type Hole = 'string' | 'number' | 'bigint' | 'Uppercase' | 'Lowercase' | 'Capitalize' | 'Uncapitalize';

function fillsHole(text: string, hole: Hole): boolean {
  if (hole === 'string') return true;
  if (hole === 'number') return text !== '' && Number.isFinite(Number(text));
  if (hole === 'bigint') return /^-?(?:0|[1-9]\d*|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text);
  const cased = hole.endsWith('case') ? text : text.charAt(0);
  return cased === (/^(?:Upp|Cap)/.test(hole) ? cased.toUpperCase() : cased.toLowerCase());
}

/** A template literal type. As for the compiler, a hole ends where the text after it is first found. */
export function templated(texts: string[], holes: Hole[]): Rule {
  const [first = '', last = ''] = [texts[0], texts[holes.length]];
  return {
    message: `must have the form ${first}${holes.map((hole, index) => `{${hole}}${texts[index + 1]}`).join('')}`,
    test(value) {
      if (typeof value !== 'string') return true;
      if (value.length < first.length + last.length || !value.startsWith(first) || !value.endsWith(last)) return false;
      let remainder = value.slice(first.length, value.length - last.length);
      return holes.every((hole, index) => {
        const after = texts[index + 1] ?? '';
        if (index === holes.length - 1) return fillsHole(remainder, hole);
        const end = after === '' ? (remainder === '' ? -1 : 1) : remainder.indexOf(after);
        const text = remainder.slice(0, end);
        remainder = remainder.slice(end + after.length);
        return end >= 0 && fillsHole(text, hole);
      });
    },
  };
}
