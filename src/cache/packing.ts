import { remember } from '../base/collections.js';

/*
 * Plain data as text. Unlike JSON it keeps `undefined`, every number, and which objects are one and the
 * same. It also reads several times as fast, since each key and each string is written only once.
 *
 * The text is JSON: the lists of keys, the strings and numbers, and then a row of integers. The row holds
 * each object after those inside it: the index of its keys (for an array, minus one less its length),
 * and then its values. A value is an index into the constants, the strings and numbers, or the objects.
 */
type Packed = [shapes: string[], atoms: (string | number)[], row: number[]];

const CONSTANTS = [undefined, false, true, null, NaN, Infinity, -Infinity, -0];

/** A list of keys, and the longer lists that start with it. */
interface Shape {
  keys: string[];
  longer: Map<string, Shape>;
  /** The key that followed it last time, which is nearly always the one that follows now. */
  usualKey?: string;
  usual?: Shape;
  text?: string;
}

const NO_KEYS: Shape = { keys: [], longer: new Map() };

function withKey(shape: Shape, key: string): Shape {
  shape.usualKey = key;
  return (shape.usual = remember(shape.longer, key, () => ({
    keys: [...shape.keys, key],
    longer: new Map(),
  })));
}

/** Keys beyond this many are users' data and no shape, and are not worth remembering. */
const MOST_KEYS = 48;

export function pack(root: object): string {
  const shapes = new Map<string, number>();
  const atoms: Packed[1] = [];
  const row: number[] = [];
  const known = new Map<unknown, number>();
  const waiting: number[] = [];
  let objects = 0;

  const indexOf = (value: unknown): number => {
    if (value === undefined) return 0;
    if (typeof value === 'boolean') return value ? 2 : 1;
    const isOdd = typeof value === 'number' && (!Number.isFinite(value) || Object.is(value, -0));
    if (isOdd || value === null) return CONSTANTS.findIndex((each) => Object.is(each, value));
    let index = known.get(value);
    if (index !== undefined) return index;
    if (typeof value === 'object') index = add(value);
    else if (typeof value === 'string' || typeof value === 'number')
      index = CONSTANTS.length + atoms.push(value) - 1;
    else throw new TypeError(`A ${typeof value} is not plain data.`);
    known.set(value, index);
    return index;
  };

  const add = (object: object): number => {
    const from = waiting.length;
    if (Array.isArray(object)) {
      for (let at = 0; at < object.length; at++) waiting.push(indexOf(object[at]));
      row.push(-1 - object.length);
    } else {
      if (Symbol.iterator in object) throw new TypeError('A collection is not plain data.');
      let shape: Shape | undefined = NO_KEYS;
      for (const key in object) {
        if (shape?.usualKey === key) shape = shape.usual;
        else shape = shape && shape.keys.length < MOST_KEYS ? withKey(shape, key) : undefined;
        waiting.push(indexOf(object[key as keyof object]));
      }
      const text = shape
        ? (shape.text ??= JSON.stringify(shape.keys))
        : JSON.stringify(Object.keys(object));
      if (!shapes.has(text)) shapes.set(text, shapes.size);
      row.push(shapes.get(text)!);
    }
    for (let at = from; at < waiting.length; at++) row.push(waiting[at]!);
    waiting.length = from;
    return -++objects;
  };

  add(root);
  return JSON.stringify([[...shapes.keys()], atoms, row] satisfies Packed);
}

interface Maker {
  size: number;
  make(value: (at: number) => unknown, from: number): object;
}

const makers = new Map<string, Maker>();

function makerOf(text: string): Maker {
  const keys = JSON.parse(text) as string[];
  const size = keys.length;
  if (size <= MOST_KEYS && !keys.includes('__proto__')) {
    const fields = keys.map((key, at) => `${JSON.stringify(key)}: value(from + ${at})`);
    try {
      // An object literal is much faster to make, and to read, than an object that grows key by key.
      // eslint-disable-next-line @typescript-eslint/no-implied-eval
      const make = new Function('value', 'from', `return { ${fields.join()} };`) as Maker['make'];
      return { size, make };
    } catch {
      // This process may not generate code.
    }
  }
  return {
    size,
    make: (value, from) => Object.fromEntries(keys.map((key, at) => [key, value(from + at)])),
  };
}

export function unpack(text: string): unknown {
  const [shapes, atoms, row] = JSON.parse(text) as Packed;
  const own = shapes.map((shape) => remember(makers, shape, () => makerOf(shape)));
  const plain: unknown[] = CONSTANTS.concat(atoms as number[]);
  const objects: unknown[] = [undefined];
  const value = (at: number): unknown => (row[at]! < 0 ? objects[-row[at]!] : plain[row[at]!]);
  for (let at = 0; at < row.length;) {
    const head = row[at++]!;
    if (head >= 0) {
      const maker = own[head]!;
      objects.push(maker.make(value, at));
      at += maker.size;
    } else {
      const items = new Array<unknown>(-1 - head);
      for (let index = 0; index < items.length; index++) items[index] = value(at++);
      objects.push(items);
    }
  }
  return objects.at(-1);
}
