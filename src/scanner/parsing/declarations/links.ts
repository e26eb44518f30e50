import type { BindingProperty, VariableDeclarator } from 'oxc-parser';
import type { Doc, Link } from '../../../model/source.js';
import { dottedName, keyName } from '../ast/expressions.js';

/* The names that a file takes from other modules: by `require`, and by JSDoc's `@import`. */

const IMPORT = /(?<!\S)@import\s+([^'"@]+?)\s*\bfrom\s*(['"])(.+?)\2/g;
const BINDING = /(?:(\*|[\p{ID_Continue}$]+)\s+as\s+)?([\p{ID_Continue}$]+)\s*(?:,|$)/gu;

/** What `const id = require(…)` brings in. */
export function requiresOf(
  id: VariableDeclarator['id'],
  required: Pick<Link, 'from' | 'name'>,
): Link[] {
  if (id.type === 'Identifier') return [{ as: id.name, ...required }];
  return destructuredBy(id).map(({ key, value }) => ({
    as: dottedName(value) ?? '',
    from: required.from,
    name: keyName(key) ?? '',
  }));
}

/** The properties of `{ a, b: c }`; none for any other pattern. */
export function destructuredBy(id: VariableDeclarator['id']): BindingProperty[] {
  return id.type === 'ObjectPattern'
    ? id.properties.filter((item) => item.type === 'Property')
    : [];
}

/** The names that JSDoc's `@import` brings into a file. */
export function docImports(docs: readonly Doc[]): Link[] {
  return docs.flatMap(({ text, style }) =>
    style || !text.includes('@import') ? [] : [...text.matchAll(IMPORT)].flatMap(linksOf),
  );
}

function linksOf([, clause = '', , from = '']: RegExpMatchArray): Link[] {
  const [outside = '', inside = ''] = clause.split(/[{}]/).map((part) => part.trim());
  return [
    ...[...outside.matchAll(BINDING)].map(([, star, as = '']): Link =>
      star ? { as, from, name: '*', namespace: true } : { as, from, name: 'default' },
    ),
    ...[...inside.matchAll(BINDING)].map(([, name, as = '']) => ({ as, from, name: name ?? as })),
  ];
}
