export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function owns(holder: object, key: string): boolean {
  return Object.prototype.hasOwnProperty.call(holder, key);
}

/** Sets a key, even `__proto__`, as nothing but a key. */
export function putField(holder: Fields, key: string, value: unknown): void {
  if (key !== '__proto__') holder[key] = value;
  else
    Object.defineProperty(holder, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}

/**
 * Opens one level of keys such as `filter[name]` and `tags[]`, as some frameworks' parsers do and
 * others do not. `isWanted` says which names before a bracket have a type of their own.
 */
export function unbracketed(
  flat: Fields,
  isWanted: (name: string, key: string) => boolean,
): Fields {
  const keys = Object.keys(flat);
  if (!keys.some((key) => key.endsWith(']'))) return flat;
  const opened: Fields = {};
  const groups = new Map<string, Fields>();
  for (const key of keys) {
    const [, name, inner, deeper] = /^([^[]+)\[([^[\]]*)\](\[.*\])?$/.exec(key) ?? [];
    if (name === undefined || owns(flat, name) || !isWanted(name, key))
      putField(opened, key, flat[key]);
    else if (inner === '' && deeper === undefined) putField(opened, name, [flat[key]].flat());
    else {
      const group = groups.get(name) ?? {};
      groups.set(name, group);
      putField(group, `${inner}${deeper ?? ''}`, flat[key]);
      putField(opened, name, group);
    }
  }
  return opened;
}
