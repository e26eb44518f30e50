import { resolveExports, resolveImports, type PathConditionsMap } from 'resolve-pkg-maps';
import { isRecord, unique } from '../../base/collections.js';
import type { Manifest } from '../../model/project-files.js';
import { isTypeScript } from '../../text/words.js';

/* The paths that a package.json names for an import, best first, whether or not they exist. */

/** How the importing file is compiled. */
export interface Importer {
  commonjs: boolean;
  customConditions: readonly string[];
}

/** `@scope/name/a/b` is the package `@scope/name` and the subpath `a/b`. */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const name = /^(?:@[^/]+\/)?[^/]*/.exec(specifier)![0];
  return { name, subpath: specifier.slice(name.length + 1) };
}

/**
 * The sets of `exports` conditions to try. TypeScript's own come first, and the others serve where
 * those lead to no source.
 */
function conditionSets({ commonjs, customConditions }: Importer): string[][] {
  const kinds = commonjs ? ['require', 'import'] : ['import', 'require'];
  const forSources = [...customConditions, 'source', 'development'];
  return kinds.flatMap((kind) =>
    [[...forSources, 'types'], forSources, []].map((first) => [...first, 'node', kind]),
  );
}

function lookUp(
  resolve: typeof resolveImports,
  map: unknown,
  request: string,
  importer: Importer,
): string[] {
  const targets = conditionSets(importer).flatMap((conditions) => {
    try {
      return resolve(map as PathConditionsMap, request, conditions);
    } catch {
      // The `exports` or `imports` map has no entry for these conditions.
      return [];
    }
  });
  return unique(targets);
}

/** The targets of `#name` in the package's `imports` map. A target may be another package. */
export function importTargets(manifest: Manifest, request: string, importer: Importer): string[] {
  return lookUp(resolveImports, manifest.imports, request, importer);
}

/** The files that an import of the package by its name, such as `@shop/base/guards`, may resolve to. */
export function exportTargets(manifest: Manifest, subpath: string, importer: Importer): string[] {
  if (manifest.exports != null) return lookUp(resolveExports, manifest.exports, subpath, importer);
  if (subpath === '') return [...mainTargets(manifest), ...(manifest.main ? [] : ['index'])];
  const [paths] = isRecord(manifest.typesVersions) ? Object.values(manifest.typesVersions) : [];
  return [...lookUp(resolveImports, paths, subpath, importer), subpath];
}

/** The files that an import of the package's folder, such as `../base`, may resolve to. */
export function mainTargets({ source, types, typings, main, module }: Manifest): string[] {
  return [source, types, typings, main, module].filter((path) => typeof path === 'string');
}

/** Whether Node runs JavaScript for the package, and so cannot be given its TypeScript sources. */
export function runsJavaScript({ main, exports }: Manifest): boolean {
  return exports == null
    ? typeof main === 'string' && !isTypeScript(main)
    : /\.[cm]?js"/.test(JSON.stringify(exports));
}

/**
 * Whether the package is built by a bundler, which writes no output file for each source, whatever
 * tsconfig.json says.
 */
export function isBundled({ scripts }: Manifest): boolean {
  return /\b(?:tsup|tsdown|rollup|rolldown|esbuild|vite|webpack|unbuild|parcel|bunchee)\b/.test(
    String(scripts?.build),
  );
}

/**
 * The subpaths of a package that may export something from one of its files, the main entry first.
 * `spelling` is that file's built path from the package's folder, such as `dist/guards.js`.
 */
export function subpathsFor(manifest: Manifest, spelling: string): string[] {
  const { exports } = manifest;
  if (exports == null) return ['', spelling];
  const keys = isRecord(exports) ? Object.keys(exports).filter((key) => key.startsWith('./')) : [];
  // The `*` of a subpath pattern may match any suffix of the file's path, with or without its
  // extension.
  const ends = [
    spelling.replace(/(?:\/index)?\.\w+$/, ''),
    spelling.replace(/\.\w+$/, ''),
    spelling,
  ].flatMap((path) => path.split('/').map((_, at, parts) => parts.slice(at).join('/')));
  const subpaths = keys.flatMap((key) =>
    key.includes('*') ? ends.map((end) => key.slice(2).replace('*', () => end)) : key.slice(2),
  );
  return unique(['', ...subpaths]);
}
