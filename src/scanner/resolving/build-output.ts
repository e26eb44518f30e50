import { readdirSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { remember, unique } from '../../base/collections.js';
import { foldersFrom, isInside } from '../../base/file-paths.js';
import { statOf } from '../../base/file-stats.js';
import type { Compilation, ProjectFiles } from '../../model/project-files.js';
import { isTypeScript } from '../../text/words.js';
import { fastGlob, splitGlob } from '../find.js';
import type { OwnPackage, Packages } from './packages.js';
import { asJavaScript, isDeclarationFile, type Probe } from './probe.js';

/** A folder that a build writes to. */
export interface Output {
  folder: string;
  /** The source folders whose layout it may mirror, like `rootDir`, the likeliest first. */
  roots(): string[];
  /** Where the sources are. */
  sources(): string;
  /**
   * Why it is taken for build output. Nothing in a `declared` folder (an `outDir`) or a `usual` one
   * (dist) is a source. A `possible` one, such as lib, may be written by hand, so lib/a.js is
   * output only if there is a matching source, such as src/a.ts.
   */
  evidence: 'declared' | 'usual' | 'possible';
}

export const TSCONFIG_NAME = /^tsconfig(?:[.-].*)?\.json$/;
const OUT_FLAG =
  /(?:--out-?dir|(?<=\b(?:babel|swc|sucrase|tsup|tsdown)\b[^&|;]*\s)-d)[= ]\s*["']?([\w./-]+)/gi;
const MAY_BUILD =
  /build|compile|bundle|transpile|^(?:dist|tsc|prepare|prepack|prepublish(?:Only)?)$/;
/** Builds often keep a folder for each kind of module. */
const FORMAT_FOLDER = /^(?:esm?|cjs|mjs|commonjs|module|types|dts|node|src)[\\/]/;

/** Knows which folders builds write to, and which source each built file comes from. */
export class BuildOutput {
  readonly #byFolder = new Map<string, Output[]>();
  readonly #byConfig = new Map<Compilation, Output[]>();

  constructor(
    private readonly project: ProjectFiles,
    private readonly packages: Packages,
    private readonly probe: Probe,
  ) {}

  /**
   * The output folders that contain a path, whether or not it exists. Configs are looked for above
   * the path and above each of `related`, since a project may build into a folder outside its own.
   */
  containing(path: string, related: readonly string[] = []): Output[] {
    return this.#above([path, ...related])
      .filter(({ folder }) => isInside(folder, path))
      .sort((a, b) => rank(a) - rank(b) || b.folder.length - a.folder.length);
  }

  /**
   * The output folder of an entry point such as `"main": "lib/index.js"`, in a package that has a
   * build script and TypeScript in src. A script such as `prepare` may do other work, so then the
   * entry also needs a matching source in src.
   */
  ofEntry(path: string, { folder: home, manifest }: OwnPackage): Output[] {
    const src = join(home, 'src');
    const scripts = Object.keys(manifest.scripts ?? {});
    if (!scripts.some((name) => MAY_BUILD.test(name)) || isInside(src, path)) return [];
    if (!namesIn(src).some((name) => isTypeScript(name) && !isDeclarationFile(name))) return [];
    const [top = '', ...deeper] = relative(home, path).split(sep);
    const folder = deeper.length > 0 ? join(home, top) : home;
    const evidence = scripts.includes('build') ? 'usual' : 'possible';
    return [{ folder, roots: () => [src], sources: () => src, evidence }];
  }

  /** The source that `output` makes `path` from. `path` may lack its ending, or name a folder. */
  sourceOf(path: string, output: Output): string | undefined {
    const inner = relative(output.folder, path);
    const names =
      output.evidence === 'declared' ? [inner] : [inner, inner.replace(FORMAT_FOLDER, '')];
    for (const twin of output.roots().flatMap((root) => names.map((name) => join(root, name)))) {
      if (!isInside(output.sources(), twin)) continue;
      const found = (inner === '' ? undefined : this.probe.twin(twin)) ?? this.probe.index(twin);
      if (found) return found;
    }
    return undefined;
  }

  /** Where a build that keeps each file apart, as tsc does, puts a source. */
  builtFrom(source: string): string | undefined {
    const output = this.#above([source]).find(
      (each) => each.evidence === 'declared' && isInside(each.sources(), source),
    );
    return output && asJavaScript(join(output.folder, relative(output.roots()[0]!, source)));
  }

  /** Leaves out the files that a build has made of others among them. */
  withoutBuilt(paths: readonly string[]): Set<string> {
    const sources = new Set(paths);
    const scripts = paths.filter((path) => !isTypeScript(path));
    const byFolder = new Map<string, Output[]>();
    const outputsOf = (path: string): Output[] =>
      remember(byFolder, dirname(path), () =>
        this.containing(dirname(path)).filter(({ evidence }) => evidence !== 'possible'),
      );
    // Stale output of a deleted source matches no source, so one matching file marks its whole
    // folder as output.
    const built = new Set<Output>();
    for (const path of scripts) {
      for (const output of outputsOf(path))
        if (!built.has(output) && sources.has(this.sourceOf(path, output) ?? '')) built.add(output);
    }
    for (const path of scripts) {
      const isBeside = ['ts', 'tsx'].some((ending) => sources.has(path.replace(/jsx?$/, ending)));
      if (isBeside || outputsOf(path).some((output) => built.has(output))) sources.delete(path);
    }
    return sources;
  }

  #above(paths: readonly string[]): Output[] {
    return unique(
      paths
        .flatMap((path) => [...foldersFrom(path)])
        .flatMap((folder) => remember(this.#byFolder, folder, () => this.#declaredIn(folder))),
    );
  }

  #declaredIn(folder: string): Output[] {
    const configs = namesIn(folder)
      .filter((name) => TSCONFIG_NAME.test(name))
      // The config that a package is built with is more often a tsconfig.build.json than the plain one.
      .sort((a, b) => Number(b.includes('build')) - Number(a.includes('build')) || (a < b ? -1 : 1))
      .map((name) => join(folder, name));
    const own = this.packages.at(folder);
    return [
      ...this.project
        .withReferences(configs)
        .flatMap((config) => remember(this.#byConfig, config, () => outputsOfConfig(config))),
      ...(own ? outputsOfPackage(own) : []),
    ];
  }
}

function rank({ evidence }: Output): number {
  return evidence === 'declared' ? 0 : 1;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function outputsOfConfig(config: Compilation): Output[] {
  const { rootDir, outDir, declarationDir, composite } = config.options;
  const home = dirname(config.path);
  const given = rootDir !== undefined ? resolve(home, rootDir) : composite ? home : undefined;
  let inferred: string | undefined;
  const sources = (): string => given ?? (inferred ??= commonFolder(config) ?? home);
  // Without `rootDir`, any folder above the sources may be the root: an import from outside
  // `include` moves it up, and TypeScript 6 takes the config's folder.
  const roots = (): string[] => (given ? [given] : [...foldersFrom(sources())]);
  return [outDir, declarationDir]
    .filter((path) => typeof path === 'string')
    .map((path) => resolve(home, path))
    .map((folder) => ({
      folder,
      roots,
      sources,
      evidence: isInside(folder, given ?? home) ? 'possible' : 'declared',
    }));
}

/** The root that tsc infers: the deepest folder that holds all the inputs. */
function commonFolder(config: Compilation): string | undefined {
  let common: string | undefined;
  for (const input of config.inputs) {
    const { base } = splitGlob(resolve(dirname(config.path), input));
    const files = statOf(base)?.isDirectory()
      ? fastGlob().sync('**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}', {
          cwd: base,
          absolute: true,
          ignore: ['**/node_modules/**'],
          followSymbolicLinks: false,
          suppressErrors: true,
        })
      : [base];
    for (const file of files.map((path) => path.replaceAll('/', sep))) {
      if (common !== undefined && isInside(common, file)) continue;
      if (isDeclarationFile(file) || !statOf(file) || !config.includes(file)) continue;
      common = [...foldersFrom(common ?? dirname(file))].find((folder) => isInside(folder, file));
    }
  }
  return common;
}

/**
 * Guesses output folders from a package's scripts and from usual names. Bundlers and Babel are
 * configured in code, which is never run here.
 */
function outputsOfPackage({ folder: home, manifest: { scripts } }: OwnPackage): Output[] {
  const named = Object.values(scripts ?? {}).flatMap((script) =>
    [...String(script).matchAll(OUT_FLAG)].map((match) => match[1]!),
  );
  const usual = [...named, 'dist', ...(scripts?.build === undefined ? [] : ['build', 'out'])];
  const src = join(home, 'src');
  return unique([...usual, 'build', 'out', 'lib', 'esm', 'cjs'])
    .filter((name) => !isInside(resolve(home, name), src) && !isInside(src, resolve(home, name)))
    .map((name) => ({
      folder: resolve(home, name),
      roots: () => (usual.includes(name) ? [src, home] : [src]),
      sources: () => home,
      evidence: usual.includes(name) ? 'usual' : 'possible',
    }));
}
