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

/** What TypeScript would match comes first. The others serve where that leads to no source. */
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
      // The map has nothing for these conditions.
      return [];
    }
  });
  return unique(targets);
}

/** For `#name`. A target may be another package. */
export function importTargets(manifest: Manifest, request: string, importer: Importer): string[] {
  return lookUp(resolveImports, manifest.imports, request, importer);
}

/** For an import of the package by its name. */
export function exportTargets(manifest: Manifest, subpath: string, importer: Importer): string[] {
  if (manifest.exports != null) return lookUp(resolveExports, manifest.exports, subpath, importer);
  if (subpath === '') return [...mainTargets(manifest), ...(manifest.main ? [] : ['index'])];
  const [paths] = isRecord(manifest.typesVersions) ? Object.values(manifest.typesVersions) : [];
  return [...lookUp(resolveImports, paths, subpath, importer), subpath];
}

/** For an import of the package's folder. */
export function mainTargets({ source, types, typings, main, module }: Manifest): string[] {
  return [source, types, typings, main, module].filter((path) => typeof path === 'string');
}

/** Whether Node runs JavaScript for the package, and so cannot be given its TypeScript sources. */
export function runsJavaScript({ main, exports }: Manifest): boolean {
  return exports == null
    ? typeof main === 'string' && !isTypeScript(main)
    : /\.[cm]?js"/.test(JSON.stringify(exports));
}

/** A bundler writes no file for each source, whatever tsconfig.json says. */
export function isBundled({ scripts }: Manifest): boolean {
  return /\b(?:tsup|tsdown|rollup|rolldown|esbuild|vite|webpack|unbuild|parcel|bunchee)\b/.test(
    String(scripts?.build),
  );
}

/**
 * The subpaths under which a package may offer something from one of its files, its main entry first.
 * `spelling` is that file's path from the package's folder, as built.
 */
export function subpathsFor(manifest: Manifest, spelling: string): string[] {
  const { exports } = manifest;
  if (exports == null) return ['', spelling];
  const keys = isRecord(exports) ? Object.keys(exports).filter((key) => key.startsWith('./')) : [];
  // What a star stands for is some end of the file's path, with or without its ending.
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
