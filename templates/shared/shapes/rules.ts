import { MISFIT, misfit, type Rule, type Shape } from './shape.js';

/** Only the first rule that fails is reported. */
export function limited(shape: Shape, ...rules: Rule[]): Shape {
  return {
    expected: () => shape.expected(),
    admits: (value, walk) => shape.admits(value, walk),
    parse(sent, walk) {
      const value = shape.parse(sent, walk);
      if (value === MISFIT) return value;
      for (const rule of rules)
        if (!rule.test(value, sent, walk)) return misfit(walk, rule.message);
      return value;
    },
    primitive: shape.primitive,
    rules: [...(shape.rules ?? []), ...rules],
  };
}

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** A larger one may have been rounded to another. */
export const wholeNumber: Rule = {
  message: 'must be a whole number',
  test: (value) => typeof value !== 'number' || Number.isSafeInteger(value),
};

export function minimum(least: number): Rule {
  return {
    message: `must be at least ${least}`,
    test: (value) => !isNumeric(value) || value >= least,
  };
}

export function maximum(most: number): Rule {
  return {
    message: `must be at most ${most}`,
    test: (value) => !isNumeric(value) || value <= most,
  };
}

export function exclusiveMinimum(bound: number): Rule {
  return {
    message: `must be more than ${bound}`,
    test: (value) => !isNumeric(value) || value > bound,
  };
}

export function exclusiveMaximum(bound: number): Rule {
  return {
    message: `must be less than ${bound}`,
    test: (value) => !isNumeric(value) || value < bound,
  };
}

export function multipleOf(unit: number): Rule {
  return {
    message: `must be a multiple of ${unit}`,
    test(value) {
      if (!isNumeric(value)) return true;
      if (Number.isInteger(unit))
        return typeof value === 'number' ? value % unit === 0 : value % BigInt(unit) === BigInt(0);
      // In binary, 0.07 is not quite seven times 0.01.
      const times = Number(value) / unit;
      return Math.abs(times - Math.round(times)) <= Math.abs(times) * 4 * Number.EPSILON;
    },
  };
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** An emoji is one character, though it takes two places in a string. */
function charactersIn(text: string): number {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, ' ').length;
}

export function minLength(least: number): Rule {
  return {
    message: `must have at least ${counted(least, 'character')}`,
    test: (value) =>
      typeof value !== 'string' || value.length >= 2 * least || charactersIn(value) >= least,
  };
}

export function maxLength(most: number): Rule {
  return {
    message: `must have at most ${counted(most, 'character')}`,
    test: (value) =>
      typeof value !== 'string' || value.length <= most || charactersIn(value) <= most,
  };
}

export function matching(regex: RegExp): Rule {
  return {
    message: `must match ${regex.source}`,
    test: (value) => typeof value !== 'string' || regex.test(value),
  };
}

export function minItems(least: number): Rule {
  return {
    message: `must have at least ${counted(least, 'item')}`,
    test: (value) => !Array.isArray(value) || value.length >= least,
  };
}

export function maxItems(most: number): Rule {
  return {
    message: `must have at most ${counted(most, 'item')}`,
    test: (value) => !Array.isArray(value) || value.length <= most,
  };
}

/** The same number for equal values. Each object is read once, however many lists are around it. */
function numberFor(value: unknown, seen: Map<unknown, number>): number {
  const isObject = typeof value === 'object' && value !== null;
  let known = isObject ? seen.get(value) : undefined;
  if (known !== undefined) return known;
  let content: unknown = isObject ? value : `${typeof value} ${value as string}`;
  if (value instanceof Date) content = `date ${value.getTime()}`;
  else if (Array.isArray(value)) content = `[${value.map((item) => numberFor(item, seen)).join()}`;
  else if (isObject && !(Symbol.toStringTag in value)) {
    const pairs = Object.entries(value).map(
      ([key, item]) => `${numberFor(key, seen)}:${numberFor(item, seen)}`,
    );
    content = `{${pairs.sort().join()}`;
  }
  known = seen.get(content) ?? seen.size;
  seen.set(content, known);
  if (isObject) seen.set(value, known);
  return known;
}

export const uniqueItems: Rule = {
  message: 'must not hold the same item twice',
  test(value, _sent, walk) {
    if (!Array.isArray(value)) return true;
    const seen = (walk.seen ??= new Map<unknown, number>());
    return new Set(value.map((item) => numberFor(item, seen))).size === value.length;
  },
};

type Hole =
  'string' | 'number' | 'bigint' | 'Uppercase' | 'Lowercase' | 'Capitalize' | 'Uncapitalize';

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
      if (
        value.length < first.length + last.length ||
        !value.startsWith(first) ||
        !value.endsWith(last)
      )
        return false;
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
