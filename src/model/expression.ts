/** The small part of JavaScript that a tag's arguments may use. `Leaf` is what stands for a name. */
export type Tree<Leaf> =
  | Leaf
  | { kind: 'value'; value: string | number | boolean | null }
  /** The values that have no JSON literal. */
  | { kind: 'constant'; name: 'undefined' | 'Infinity' }
  | { kind: 'regex'; source: string; flags: string }
  | { kind: 'list'; items: Tree<Leaf>[] }
  /** The key of a spread is only a label. */
  | { kind: 'map'; entries: [key: string, value: Tree<Leaf>][] }
  | { kind: 'spread'; of: Tree<Leaf> }
  /** There is an operator between each two operands. */
  | { kind: 'arithmetic'; operands: Tree<Leaf>[]; operators: Operator[] }
  /** A head with members and calls after it, as in `a.b(c)`. */
  | { kind: 'chain'; head: Tree<Leaf>; suffixes: Suffix<Leaf>[] };

export type Operator = '+' | '-' | '*' | '/' | '%' | '**';

export type Suffix<Leaf> = { member: string } | { args: Tree<Leaf>[] };

/** An export that generated code imports. */
export interface Import {
  /** A project file, or a package's specifier. */
  from: string;
  package?: boolean;
  /** The build output to import in place of the file. */
  built?: string;
  /** An export's name, `default`, or `*` for the whole of a module. */
  export: string;
  /** The local name to import it under. */
  name: string;
  commonjs?: boolean;
  /** For `*`: it is the namespace of an ES module, and not what `require` returns. */
  namespace?: true;
}

export interface Reference {
  kind: 'reference';
  import: Import;
  /** Identifies the declaration, whichever import or re-export leads to it. */
  id: string;
}

/** A tag's argument, with its names resolved. */
export type Expression = Tree<Reference>;

/** How to print the strings, keys and references in an expression. */
export interface Spelling {
  quote(text: string): string;
  key(name: string): string;
  reference(reference: Reference): string;
}

/** An expression as JavaScript. */
export function spell(expression: Expression, spelling: Spelling): string {
  const each = (items: Expression[]): string[] => items.map((item) => spell(item, spelling));
  switch (expression.kind) {
    case 'reference':
      return spelling.reference(expression);
    case 'value': {
      const { value } = expression;
      return typeof value === 'string' ? spelling.quote(value) : String(value);
    }
    case 'constant':
      return expression.name;
    case 'regex':
      return String(new RegExp(expression.source, expression.flags));
    case 'list':
      return `[${each(expression.items).join(', ')}]`;
    case 'map': {
      const entries = expression.entries.map(
        ([key, value]) =>
          (value.kind === 'spread' ? '' : `${spelling.key(key)}: `) + spell(value, spelling),
      );
      return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
    }
    case 'spread':
      return `...${spell(expression.of, spelling)}`;
    case 'arithmetic': {
      const { operands, operators } = expression;
      const parts = each(operands).map((code, index) => {
        const needsBrackets =
          operands[index]!.kind === 'arithmetic' || (code[0] === '-' && operators[index] === '**');
        return `${index > 0 ? ` ${operators[index - 1]} ` : ''}${needsBrackets ? `(${code})` : code}`;
      });
      return parts.join('');
    }
    case 'chain':
      return spell(expression.head, spelling) + spellSuffixes(expression.suffixes, spelling);
  }
}

export function spellSuffixes(suffixes: readonly Suffix<Reference>[], spelling: Spelling): string {
  const parts = suffixes.map((suffix) => {
    if ('args' in suffix) return `(${suffix.args.map((arg) => spell(arg, spelling)).join(', ')})`;
    const { member } = suffix;
    if (/^(?:0|[1-9]\d{0,8})$/.test(member)) return `[${member}]`;
    return /^[A-Za-z_$][\w$]*$/.test(member) ? `.${member}` : `[${spelling.quote(member)}]`;
  });
  return parts.join('');
}

/** For people: as it would be written in a tag. */
export const AS_WRITTEN: Spelling = {
  quote: (text) => `'${text.replaceAll("'", "\\'")}'`,
  key: (name) => (/^[\w$]+$/.test(name) ? name : AS_WRITTEN.quote(name)),
  reference: (reference) => reference.import.name,
};

/**
 * Prints references by their ids, so that equal expressions give equal text under any local names.
 */
export const BY_IDENTITY: Spelling = {
  quote: JSON.stringify,
  key: JSON.stringify,
  reference: ({ id }) => `<${id}>`,
};

export type Literal = string | number | boolean | null | Literal[] | { [key: string]: Literal };

/** The value of an expression that is only data; undefined for any other. */
export function literalOf(expression: Expression): Literal | undefined {
  if (expression.kind === 'value') return expression.value;
  if (expression.kind === 'list') {
    const items = expression.items.map(literalOf);
    return items.every((item) => item !== undefined) ? items : undefined;
  }
  if (expression.kind !== 'map') return undefined;
  const entries = expression.entries.map(([key, value]) => [key, literalOf(value)] as const);
  return entries.every(([, value]) => value !== undefined)
    ? (Object.fromEntries(entries) as Literal)
    : undefined;
}
