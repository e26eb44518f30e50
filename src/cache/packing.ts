import { remember } from '../base/collections.js';

/*
 * Plain data as text. Unlike JSON it keeps `undefined`, every number, and which objects are one and the
 * same. It also reads several times as fast, since each list of keys is written only once.
 *
 * The text is JSON: the lists of keys, and then one row. The row holds each object after those inside
 * it: the index of its keys (for an array, minus one less its length), and then its values. A negative
 * value counts through the constants and then the objects, so a negative number stands in brackets.
 */
type Packed = [shapes: string[], row: Cell[]];
type Cell = string | number | [number];

const CONSTANTS = [undefined, false, true, null, NaN, Infinity, -Infinity, -0];

/** Keys beyond this many are users' data and no shape, and are not worth remembering. */
const MOST_KEYS = 48;

/** A list of keys, and the longer lists that start with it. */
interface Shape {
  keys: string[];
  text: string | undefined;
  longer: Map<string, Shape>;
  /** The key that followed it last time, which is nearly always the one that follows now. */
  usualKey: string | undefined;
  usual: Shape | undefined;
}

function shapeOf(keys: string[]): Shape {
  return { keys, text: undefined, longer: new Map(), usualKey: undefined, usual: undefined };
}

const NO_KEYS = shapeOf([]);

function withKey(shape: Shape, key: string): Shape | undefined {
  if (shape.keys.length === MOST_KEYS) return undefined;
  let longer = shape.longer.get(key);
  if (!longer) shape.longer.set(key, (longer = shapeOf([...shape.keys, key])));
  shape.usualKey = key;
  return (shape.usual = longer);
}

function spell(keys: string[]): string {
  return keys.length > 0 && keys.every((key) => /^\w+$/.test(key))
    ? keys.join()
    : JSON.stringify(keys);
}

class Packer {
  readonly shapes: string[] = [];
  readonly row: Cell[] = [];
  readonly #known = new Map<object, number>();
  /** The cells of the objects that are not complete yet. */
  readonly #waiting: Cell[] = [];

  cellOf(value: unknown): Cell {
    if (typeof value === 'string') return value;
    if (value === undefined) return -1;
    if (typeof value === 'object' && value !== null)
      return this.#known.get(value) ?? this.#add(value);
    if (typeof value === 'boolean') return value ? -3 : -2;
    if (typeof value === 'number' && value > 0 && value < Infinity) return value;
    if (Object.is(value, 0)) return 0;
    const index = CONSTANTS.findIndex((constant) => Object.is(constant, value));
    if (index >= 0) return -1 - index;
    if (typeof value === 'number') return [value];
    throw new TypeError(`A ${typeof value} is not plain data.`);
  }

  #add(object: object): number {
    const { row, shapes } = this;
    const waiting = this.#waiting;
    const from = waiting.length;
    if (Array.isArray(object)) {
      for (let at = 0; at < object.length; at++) waiting.push(this.cellOf(object[at]));
      row.push(-1 - object.length);
    } else {
      let shape: Shape | undefined = NO_KEYS;
      for (const key in object) {
        shape = shape && (shape.usualKey === key ? shape.usual : withKey(shape, key));
        waiting.push(this.cellOf(object[key as keyof object]));
      }
      if (shape === NO_KEYS && Symbol.iterator in object)
        throw new TypeError('A collection is not plain data.');
      const text = shape ? (shape.text ??= spell(shape.keys)) : spell(Object.keys(object));
      const index = shapes.indexOf(text);
      row.push(index < 0 ? shapes.push(text) - 1 : index);
    }
    for (let at = from; at < waiting.length; at++) row.push(waiting[at]!);
    while (waiting.length > from) waiting.pop();
    const cell = -1 - CONSTANTS.length - this.#known.size;
    this.#known.set(object, cell);
    return cell;
  }
}

export function pack(root: object): string {
  const packer = new Packer();
  packer.cellOf(root);
  return JSON.stringify([packer.shapes, packer.row] satisfies Packed);
}

interface Maker {
  size: number;
  make(values: unknown[], from: number): object;
}

const makers = new Map<string, Maker>();

function makerOf(text: string): Maker {
  const keys = text.startsWith('[') ? (JSON.parse(text) as string[]) : text.split(',');
  const size = keys.length;
  if (size <= MOST_KEYS && !keys.includes('__proto__')) {
    const fields = keys.map((key, at) => `${JSON.stringify(key)}: values[from + ${at}]`);
    try {
      // An object literal is much faster to make, and to read, than an object that grows key by key.
      // eslint-disable-next-line @typescript-eslint/no-implied-eval
      const make = new Function('values', 'from', `return { ${fields.join()} };`) as Maker['make'];
      return { size, make };
    } catch {
      // This process may not generate code.
    }
  }
  return {
    size,
    make: (values, from) => Object.fromEntries(keys.map((key, at) => [key, values[from + at]])),
  };
}

export function unpack(text: string): unknown {
  const [shapes, row] = JSON.parse(text) as Packed;
  const own = shapes.map(
    (shape) => makers.get(shape) ?? remember(makers, shape, () => makerOf(shape)),
  );
  const known: unknown[] = CONSTANTS.slice();
  const values: unknown[] = row;
  for (let at = 0; at < row.length;) {
    const head = row[at++] as number;
    const maker = head < 0 ? undefined : own[head]!;
    const from = at;
    for (const end = at + (maker ? maker.size : -1 - head); at < end; at++) {
      const cell = row[at]!;
      if (typeof cell === 'object') values[at] = cell[0];
      else if (typeof cell === 'number' && cell < 0) values[at] = known[-1 - cell];
    }
    known.push(maker ? maker.make(values, from) : values.slice(from, at));
  }
  return known.at(-1);
}
