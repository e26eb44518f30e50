import { InputError } from '../base/errors.js';
import type { Import } from '../model/expression.js';
import type { EntryPoints, Sources, ResolvedModule } from '../model/source.js';
import type { FollowedImport } from './class-search.js';
import { exportNames, findExport, importOf } from './lookup.js';
import type { Value } from './values.js';

/**
 * The parent class's file in which a tag was written, and the imports that lead there from the
 * controller.
 */
export interface Inherited {
  file: string;
  steps: readonly FollowedImport[];
}

/**
 * Rewrites an import from a parent class's file so that it works in the generated files. If the
 * parent is in the workspace package `@shop/base` and its tag names `auth` from `./guards`, this
 * gives `auth` from `@shop/base`. A relative path into that package's sources would be outside the
 * app's `rootDir` and missing from its build.
 */
export function reachable(
  sources: Sources,
  source: Import,
  value: Value | undefined,
  inherited: Inherited,
): Import {
  const targets = inherited.steps.map(({ target }) => target);
  let direct = source;
  if (source.package) {
    const meant = sources.resolve(inherited.file, source.from);
    if (holdsInOutput(sources, source.from, meant, inherited)) return source;
    if (typeof meant !== 'object') {
      if (!targets.some(crossesPackages)) return source;
      throw new InputError(
        'unreachable-name',
        `${source.name} comes from "${source.from}", which the route files cannot import.`,
        "Add that package to the app's dependencies.",
      );
    }
    targets.push(meant);
    const { commonjs } = sources.read(meant.file);
    direct = { ...source, package: false, from: meant.file, commonjs };
  } else if (!targets.some(crossesPackages)) return source;
  if (value?.declaration) {
    const declared = { file: value.file, declaration: value.declaration };
    if (source.package) direct = { ...importOf(sources, declared), name: source.name };
  }

  const entryPoints = sources.entryPoints(direct.from);
  if (!entryPoints) return direct;
  const entrySpecifiers = entrySpecifiersOf(sources, inherited);
  const isOpen = mayEnter(entryPoints, entrySpecifiers);
  for (const specifier of [...entrySpecifiers, ...(isOpen ? entryPoints.specifiers : [])]) {
    const exported = exportedBy(sources, specifier, direct, value);
    if (exported) return exported;
  }
  const isBuilt = targets.some((target) => typeof target === 'object' && target.built);
  if (!isBuilt && !entryPoints.needsBuild) return direct;
  if (entryPoints.built) return { ...direct, built: entryPoints.built };
  const owner = entryPoints.name ?? 'its package';
  throw new InputError(
    'unreachable-name',
    `The route files cannot import ${source.name} from ${direct.from}, since ${isOpen ? `${owner} does not export it` : `the app does not depend on ${owner}`}.`,
    isOpen
      ? `Export it from an entry point of ${owner}.`
      : `Add ${owner} to the app's dependencies.`,
  );
}

function crossesPackages(target: ResolvedModule): boolean {
  return typeof target === 'object' && (target.byName === true || target.built !== undefined);
}

/**
 * Whether a specifier such as `#guards` or `@shop/auth` resolves to the same module from the
 * generated files.
 */
function holdsInOutput(
  sources: Sources,
  specifier: string,
  meant: ResolvedModule,
  inherited: Inherited,
): boolean {
  const here = sources.resolve(sources.outFile, specifier);
  if (typeof meant !== 'object' || typeof here !== 'object') return meant === here;
  if (meant.file !== here.file) return false;
  const entryPoints =
    here.byName && sources.entryPoints(inherited.file) && sources.entryPoints(here.file);
  return !entryPoints || mayEnter(entryPoints, entrySpecifiersOf(sources, inherited));
}

/**
 * Whether the app may import a package: it lists it in package.json, or imports it already. A link
 * in node_modules is not enough, since another package manager would not make it.
 */
function mayEnter({ name, isListed }: EntryPoints, entrySpecifiers: readonly string[]): boolean {
  return isListed || entrySpecifiers.some((specifier) => `${specifier}/`.startsWith(`${name}/`));
}

/**
 * The package specifiers, such as `@shop/base`, that the app's own files import on the way to the
 * parent classes.
 */
function entrySpecifiersOf(sources: Sources, { steps }: Inherited): string[] {
  const entersPackage = ({ from, specifier, target }: FollowedImport): boolean =>
    crossesPackages(target) && !/^[./]/.test(specifier) && !sources.entryPoints(from);
  return steps.filter(entersPackage).map(({ specifier }) => specifier);
}

/**
 * An import of the same value as `direct` from the package entry `specifier`, if that exports it
 * under any name.
 */
function exportedBy(
  sources: Sources,
  specifier: string,
  direct: Import,
  value: Value | undefined,
): Import | undefined {
  const { outFile } = sources;
  const target = sources.resolve(outFile, specifier);
  if (typeof target !== 'object' || sources.lacksSource(outFile, specifier)) return undefined;
  const { commonjs } = sources.read(target.file);
  const byName = { ...direct, from: specifier, package: true, built: undefined, commonjs };
  const names = exportNames(sources, target.file).filter((name) => {
    const found = findExport(sources, target.file, name);
    if (found === 'package') return !value && name === direct.export;
    return found !== undefined && found.declaration === value?.declaration;
  });
  // A named export is preferred, since what a default import gives depends on how the package is
  // compiled.
  const name = names.find((each) => each !== 'default' && each !== '*') ?? names[0];
  if (name !== undefined) return { ...byName, export: name, namespace: undefined };
  return target.file === direct.from ? byName : undefined;
}
