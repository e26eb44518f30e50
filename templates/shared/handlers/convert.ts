/** Turns a value from a request into a declared type. Undefined means that it is not one. */
export interface Converter {
  expected: string;
  /** In a header, its items stand between commas. */
  isList?: true;
  convert(value: unknown): unknown;
}

export const asString: Converter = {
  expected: 'a string',
  convert: (value) => (typeof value === 'string' ? value : undefined),
};

export const asNumber: Converter = {
  expected: 'a number',
  convert(value) {
    if (typeof value !== 'string') return typeof value === 'number' ? value : undefined;
    const number = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(value) ? Number(value) : NaN;
    // An id that is too long for a number would be rounded to another id.
    const isExact =
      Math.abs(number) <= Number.MAX_SAFE_INTEGER || /^-?\d(?:\.\d{1,14})?e/i.test(value);
    return isExact && Number.isFinite(number) ? number : undefined;
  },
};

export const asBigint: Converter = {
  expected: 'a whole number',
  convert(value) {
    const isWhole =
      typeof value === 'string'
        ? /^-?\d+$/.test(value)
        : typeof value === 'bigint' || Number.isSafeInteger(value);
    return isWhole ? BigInt(value as string) : undefined;
  },
};

export const asBoolean: Converter = {
  expected: 'true or false',
  convert(value) {
    if (value === true || value === 'true' || value === '1') return true;
    return value === false || value === 'false' || value === '0' ? false : undefined;
  },
};

export function oneOf(...choices: (string | number | boolean)[]): Converter {
  return {
    expected: `one of ${choices.join(', ')}`,
    convert: (value) => choices.find((choice) => choice === value || String(choice) === value),
  };
}

/** The items of a header that is a list. One that is sent twice arrives like this too. */
export function headerItems(text: string): string[] {
  return text.split(',').flatMap((item) => item.trim() || []);
}

/** A key that stands once in a query gives a list of one. */
export function listOf(item?: Converter): Converter {
  return {
    expected: item ? `a list in which each item is ${item.expected}` : 'a list',
    isList: true,
    convert(value) {
      const items: unknown[] = Array.isArray(value) ? value : [value];
      const converted = item ? items.map((each) => item.convert(each)) : items;
      return converted.includes(undefined) ? undefined : converted;
    },
  };
}
