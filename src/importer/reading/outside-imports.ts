import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fastGlob from 'fast-glob';
import type { Node } from 'oxc-parser';
import { remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { requiredBy } from '../../scanner/parsing/ast/expressions.js';
import type { SourceFile, SourceNode } from '../code/source-file.js';
import type { Workspace } from '../code/workspace.js';
import type { Findings } from './model.js';

const NOT_SOURCES = ['node_modules', 'dist', 'build', 'coverage', 'public'].map(
  (name) => `**/${name}/**`,
);
const SPECIFIER = /(?<=(?:from|import|require)\s{0,40}\(?\s{0,40}['"])[^'"\n]+/g;

const known = new WeakMap<object, [file: string, specifiers: string[]][]>();

/** Does some work on a file, unless that cannot be read or parsed, and so cannot be run either. */
function ifReadable<T>(work: () => T[]): T[] {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || (error instanceof Error && 'errno' in error)) return [];
    throw error;
  }
}

/** What each file of the project seems to import, by a glance at its text. */
function specifiersByFile({ root, sources }: Workspace): [string, string[]][] {
  const options = { cwd: root, followSymbolicLinks: false, suppressErrors: true };
  const textOf = (file: string): string =>
    readFileSync(join(root, file), 'latin1').replaceAll('\0', '');
  return remember(known, sources, () =>
    fastGlob
      .sync(['**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}', '**/bin/+([^.])'], {
        ...options,
        ignore: NOT_SOURCES,
      })
      .sort()
      .map((file) => [file, ifReadable(() => textOf(file).match(SPECIFIER) ?? [])]),
  );
}

/** What a node loads, if it is an import, a re-export or a `require`. */
export function specifierOf(node: Node): string | undefined {
  if (node.type === 'CallExpression') return requiredBy(node)?.from;
  if (node.type === 'TSExternalModuleReference') return node.expression.value;
  if ('importKind' in node && node.importKind === 'type') return undefined;
  return 'source' in node && node.source?.type === 'Literal'
    ? String(node.source.value)
    : undefined;
}

/** The imports of some files that starting the app does not reach, such as those of a test or of a second entry. */
export function outsideImports(
  isWanted: (file: string) => boolean,
  { loads }: Findings,
  workspace: Workspace,
): (SourceNode & { file: string })[] {
  const reached = new Set(loads.map(({ node }) => node));
  const targetOf = (from: string, specifier: string | undefined): string | undefined => {
    const target = specifier === undefined ? undefined : workspace.resolve(from, specifier);
    return typeof target === 'object' && isWanted(target.file) ? target.file : undefined;
  };
  const importsIn = (source: SourceFile): (SourceNode & { file: string })[] =>
    source.nodes.flatMap((node) => {
      const isReached = reached.has(node) || reached.has(source.parentOf(node)!);
      const file = isReached ? undefined : targetOf(source.file, specifierOf(node));
      return file === undefined ? [] : { source, node, file };
    });
  return specifiersByFile(workspace).flatMap(([file, specifiers]) =>
    !workspace.isGone(file) && specifiers.some((each) => targetOf(file, each))
      ? ifReadable(() => importsIn(workspace.open(file)))
      : [],
  );
}
