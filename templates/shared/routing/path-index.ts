/** Finds the few routes that could have a path, however many there are. */
export interface PathIndex<T> {
  /** A shape has a key for each segment: `/text`, `:` for any one, or a last `*` for any number. */
  add(shape: string[], value: T): void;
  /** The values whose shape fits these segments, in the order in which they were added. */
  find(parts: string[]): T[];
}

export function pathIndex<T>(): PathIndex<T> {
  type Branch = { ends: number[]; children: Map<string, Branch> };
  const root: Branch = { ends: [], children: new Map() };
  const values: T[] = [];
  const search = ({ ends, children }: Branch, parts: string[], depth: number, found: number[]) => {
    const part = parts[depth];
    const below = children.get('*')?.ends;
    if (below) found.push(...below);
    if (part === undefined) found.push(...ends);
    else {
      const text = children.get(`/${part}`);
      const parameter = part === '' ? undefined : children.get(':');
      if (text) search(text, parts, depth + 1, found);
      if (parameter) search(parameter, parts, depth + 1, found);
    }
    return found;
  };
  return {
    add(shape, value) {
      let branch = root;
      for (const key of shape) {
        const child: Branch = branch.children.get(key) ?? { ends: [], children: new Map() };
        branch.children.set(key, child);
        branch = child;
      }
      branch.ends.push(values.push(value) - 1);
    },
    find: (parts) =>
      search(root, parts, 0, [])
        .sort((a, b) => a - b)
        .map((position) => values[position] as T),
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
