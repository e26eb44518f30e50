import { isBuiltin } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { isInside, posixRelative } from '../../base/file-paths.js';
import type { Problems } from '../../model/problem.js';
import type { ProjectFiles } from '../../model/project-files.js';
import type { EntryPoints, Resolution } from '../../model/source.js';
import { isTypeScript } from '../../text/words.js';
import { BuildOutput } from './build-output.js';
import {
  exportTargets,
  importTargets,
  isBundled,
  mainTargets,
  runsJavaScript,
  splitSpecifier,
  subpathsFor,
  type Importer,
} from './package-entries.js';
import { Packages, type OwnPackage } from './packages.js';
import { asJavaScript, isInstalled, Probe, withoutEnding } from './probe.js';

/** One way to resolve an import. It returns undefined if the next way should be tried. */
type Attempt = () => Resolution | undefined;

/**
 * Finds the source behind an import, as TypeScript would if nothing were ever built. One lives for one
 * run, since it remembers the disk.
 */
export class Resolver {
  readonly #probe = new Probe();
  readonly #packages: Packages;
  readonly #output: BuildOutput;
  readonly stems = this.#probe.stems;

  constructor(
    private readonly root: string,
    private readonly project: ProjectFiles,
    private readonly problems: Problems,
  ) {
    this.#packages = new Packages(project);
    this.#output = new BuildOutput(project, this.#packages, this.#probe);
  }

  resolve(file: string, specifier: string): Resolution {
    if (isBuiltin(specifier) || /^(?:npm|jsr|bun|https?):/.test(specifier))
      return { target: 'package' };
    const from = resolve(this.root, file);
    if (/^\.\.?(?:\/|$)|^\//.test(specifier)) {
      const path = resolve(dirname(from), specifier);
      return this.#atPath(path, from, { onlyFolder: /(?:^|\/)\.{0,2}$/.test(specifier) }) ?? {};
    }
    const config = this.#reading(() => this.project.tsconfigFor(from));
    const importer: Importer = {
      commonjs: /\.c[jt]s$/.test(from) || (!/\.m[jt]s$/.test(from) && this.#isCommon(from)),
      customConditions: config?.options.customConditions ?? [],
    };
    const aliased = config?.aliases(specifier) ?? [];
    const found = firstOf([
      ...aliased.map((path) => () => this.#atPath(resolve(path), from)),
      () =>
        specifier.startsWith('#')
          ? this.#inImports(specifier, from, importer)
          : this.#inPackage(specifier, from, importer),
    ]);
    // A package whose source is missing still counts as a package, since generated code can import
    // it by name.
    return found?.lacksSource ? { ...found, target: found.target ?? 'package' } : (found ?? {});
  }

  /**
   * How code in `from` can import from the package of `file`. Undefined if both are compiled
   * together.
   */
  entryPoints(file: string, from: string): EntryPoints | undefined {
    const [path, importer] = [resolve(this.root, file), resolve(this.root, from)];
    const own = this.#packages.around(dirname(path));
    const isHome = own?.folder === this.#packages.around(dirname(importer))?.folder;
    if (!own || (isHome && this.#sharesBuild(path, importer))) return undefined;
    const { manifest } = own;
    const { name } = manifest;
    const built = isBundled(manifest) && !isHome ? undefined : this.#output.builtFrom(path);
    const isCompiled = isTypeScript(path) && runsJavaScript(manifest);
    const spelling = posixRelative(own.folder, built ?? asJavaScript(path));
    const hasNoFile = isCompiled && !built && manifest.exports == null;
    const subpaths =
      name === undefined || isHome ? [] : hasNoFile ? [''] : subpathsFor(manifest, spelling);
    // The relative path is written into the sources, and must still resolve once they are built.
    const importerBuilt = this.#output.builtFrom(importer);
    const holds =
      built &&
      relative(dirname(importer), built) === relative(dirname(importerBuilt ?? importer), built);
    return {
      name,
      isListed: name !== undefined && this.#isListed(name, importer),
      specifiers: subpaths.map((subpath) => (subpath === '' ? name! : `${name}/${subpath}`)),
      needsBuild: isCompiled && importerBuilt !== undefined,
      built: holds ? posixRelative(this.root, built) : undefined,
    };
  }

  /** Leaves out the files that a build has made of others among them. */
  withoutBuilt(files: readonly string[]): string[] {
    if (files.every(isTypeScript)) return [...files];
    const sources = this.#output.withoutBuilt(files.map((file) => resolve(this.root, file)));
    return files.filter((file) => sources.has(resolve(this.root, file)));
  }

  #sharesBuild(path: string, importer: string): boolean {
    return (
      this.#reading(
        () => this.project.tsconfigFor(path)?.path === this.project.tsconfigFor(importer)?.path,
      ) ?? true
    );
  }

  #reading<T>(read: () => T): T | undefined {
    return this.problems.attempt(undefined, read);
  }

  #isCommon(file: string): boolean {
    return this.#packages.around(dirname(file))?.manifest.type !== 'module';
  }

  #isListed(name: string, from: string): boolean {
    return this.#reading(() => this.project.rangeOf(name, dirname(from))) !== undefined;
  }

  #inImports(specifier: string, from: string, importer: Importer): Resolution | undefined {
    const own = this.#packages.around(dirname(from));
    if (!own) return undefined;
    return firstOf(
      importTargets(own.manifest, specifier, importer).map((target) => () => {
        if (!target.startsWith('./')) return this.#inPackage(target, from, importer);
        return this.#atPath(join(own.folder, target), from, { entryOf: own });
      }),
    );
  }

  #inPackage(specifier: string, from: string, importer: Importer): Resolution | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    const own = this.#reading(() => this.#packages.named(name, dirname(from)));
    if (own === 'installed' || isBuiltin(specifier)) return { target: 'package' };
    if (own === 'lost') return { lacksSource: `the package ${name}` };
    if (own === undefined) {
      const isListed = [from, join(this.root, 'index')].some((file) => this.#isListed(name, file));
      return isListed ? { target: 'package' } : undefined;
    }
    // The `source` field of package.json wins, even if it points into a folder called dist.
    const { source } = own.manifest;
    const named =
      subpath === '' && typeof source === 'string' && this.#probe.file(join(own.folder, source));
    if (named) return { target: { file: posixRelative(this.root, named), byName: true } };
    const found = firstOf(
      exportTargets(own.manifest, subpath, importer).map(
        (target) => () => this.#atPath(join(own.folder, target), from, { entryOf: own }),
      ),
    );
    if (typeof found?.target === 'object' && !found.lacksSource)
      return { target: { ...found.target, byName: true } };
    return {
      lacksSource:
        found?.lacksSource ?? `"${specifier}" in ${posixRelative(this.root, own.folder) || '.'}`,
    };
  }

  /** `entryOf` is the package whose package.json has named the path. */
  #atPath(
    path: string,
    from: string,
    { entryOf, onlyFolder }: { entryOf?: OwnPackage; onlyFolder?: boolean } = {},
  ): Resolution | undefined {
    const file = onlyFolder ? undefined : this.#probe.file(path);
    if (file && (isTypeScript(file) || isInstalled(file) || !/\.[cm]?jsx?$/.test(file)))
      return this.#found(file);

    // If the importing file is itself build output, its imports stay in that output.
    const outputs = this.#output
      .containing(path, [dirname(from), ...(entryOf ? [entryOf.folder] : [])])
      .filter((output) =>
        output.evidence === 'possible' ? entryOf : !isInside(output.folder, from),
      );
    if (entryOf && !isInside(entryOf.folder, from))
      outputs.push(...this.#output.ofEntry(path, entryOf));
    for (const output of outputs) {
      const source = this.#output.sourceOf(path, output);
      if (source && source !== file) return this.#found(source, builtAs(path, source));
    }

    const asItIs = file ? this.#found(file) : this.#inFolder(path, from, entryOf);
    const isOutput = outputs.some(({ evidence }) => evidence !== 'possible');
    if (!isOutput || asItIs?.target === 'package' || isSource(asItIs)) return asItIs;
    return { ...asItIs, lacksSource: posixRelative(this.root, path) };
  }

  #inFolder(folder: string, from: string, entryOf?: OwnPackage): Resolution | undefined {
    const own = folder === entryOf?.folder ? undefined : this.#packages.at(folder);
    const entries = own ? mainTargets(own.manifest).map((main) => join(folder, main)) : [];
    return firstOf([
      ...entries
        .filter((path) => isInside(folder, path))
        .map((path) => () => this.#atPath(path, from, { entryOf: own })),
      () => {
        const index = this.#probe.index(folder);
        return index === undefined ? undefined : this.#found(index);
      },
    ]);
  }

  #found(path: string, built?: string): Resolution {
    const file = posixRelative(this.root, path);
    if (isInstalled(file)) return { target: 'package' };
    return { target: built ? { file, built: posixRelative(this.root, built) } : { file } };
  }
}

/**
 * The first attempt that resolves to something other than build output, or else the first that
 * resolves at all.
 */
function firstOf(attempts: readonly Attempt[]): Resolution | undefined {
  let sourceless: Resolution | undefined;
  for (const attempt of attempts) {
    const found = attempt();
    if (found && !found.lacksSource) return found;
    sourceless ??= found;
  }
  return sourceless;
}

function isSource(found: Resolution | undefined): boolean {
  return typeof found?.target === 'object' && isTypeScript(found.target.file);
}

/** The built file that a path names, where the path may lack its ending or name a folder. */
function builtAs(path: string, source: string): string {
  if (withoutEnding(path) !== path) return asJavaScript(path);
  const isFolder = /[\\/]index\.\w+$/.test(source) && !/[\\/]index$/.test(path);
  return `${isFolder ? join(path, 'index') : path}.js`;
}
