import type { Doc, Link } from '../../model/source.js';

const IMPORT = /(?<!\S)@import\s+([^'"@]+?)\s*\bfrom\s*(['"])(.+?)\2/g;
const BINDING = /(?:(\*|[\p{ID_Continue}$]+)\s+as\s+)?([\p{ID_Continue}$]+)\s*(?:,|$)/gu;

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
