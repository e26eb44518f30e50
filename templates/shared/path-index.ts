/** Finds the few routes that could have a path, however many there are. */
export interface PathIndex<T> {
  /** A shape has a key for each segment: `/text`, `:` for any one, or a last `*` for any number. */
  add(shape: string[], value: T): void;
  /** The values whose shape fits these segments, in the order in which they were added. */
  find(parts: string[]): readonly T[];
}

export function pathIndex<T extends object>(): PathIndex<T> {
  type Branch = { ends: T[]; texts: Map<string, Branch>; others: Record<string, Branch> };
  const newBranch = (): Branch => ({ ends: [], texts: new Map(), others: {} });
  const root = newBranch();
  const order = new Map<T, number>();
  // Most paths lead to one list, which is then handed back as it is.
  const join = (a: T[], b: T[]): T[] => {
    if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
    return [...a, ...b].sort((x, y) => (order.get(x) ?? 0) - (order.get(y) ?? 0));
  };
  const search = ({ ends, texts, others }: Branch, parts: string[], depth: number): T[] => {
    const part = parts[depth];
    const { ':': one, '*': below } = others;
    const text = part === undefined ? undefined : texts.get(part);
    let found = part === undefined ? ends : text ? search(text, parts, depth + 1) : [];
    if (one && part) found = join(found, search(one, parts, depth + 1));
    return below ? join(found, below.ends) : found;
  };
  return {
    add(shape, value) {
      let branch = root;
      for (const key of shape) {
        const { texts, others } = branch;
        if (!key.startsWith('/')) branch = others[key] ??= newBranch();
        else texts.set(key.slice(1), (branch = texts.get(key.slice(1)) ?? newBranch()));
      }
      branch.ends.push(value);
      order.set(value, order.size);
    },
    find: (parts) => search(root, parts, 0),
  };
}

/** A path's segments, without its case and its trailing slash. The router has the last word on those. */
export function looseParts(path: string): string[] {
  const parts = path.toLowerCase().split('/').slice(1);
  if (parts[parts.length - 1] === '') parts.pop();
  return parts;
}

/** The shape of a route's path. From the first thing that is not text or `:name`, anything fits. */
export function looseShape(path: string): string[] {
  const shape: string[] = [];
  for (const part of looseParts(path.replace(/\{\//g, '/{'))) {
    if (/^:\w+$/.test(part)) shape.push(':');
    else if (/^[\w.~@%-]+$/.test(part)) shape.push(`/${part}`);
    else return [...shape, '*'];
  }
  return shape;
}
