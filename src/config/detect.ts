import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unique } from '../base/collections.js';
import { InputError } from '../base/errors.js';
import { isInside } from '../base/file-paths.js';
import { statOf } from '../base/file-stats.js';
import type { Version } from '../model/frameworks/framework.js';
import {
  FRAMEWORK_NAMES,
  FRAMEWORKS,
  isFrameworkName,
  TARGET_CHOICES,
} from '../model/frameworks/index.js';
import { suggest } from '../text/suggest.js';
import { isTypeScript, series } from '../text/words.js';
import type { Config } from './options.js';
import type { Project } from './project.js';

const TARGETS = unique([...FRAMEWORK_NAMES, ...TARGET_CHOICES]);

const FILES_TO_SAMPLE = 20;

function listedFramework(project: Project): string {
  for (const { dependencies, peerDependencies, devDependencies } of project.manifests()) {
    for (const listed of [dependencies, peerDependencies, devDependencies]) {
      const found = FRAMEWORK_NAMES.filter((name) => listed?.[name] !== undefined);
      if (found.length === 1) return found[0]!;
      if (found.length === 0) continue;
      throw new InputError(
        'config',
        `package.json lists several frameworks: ${found.join(', ')}.`,
        `Pass ${found.map((name) => `--target ${name}`).join(' or ')}, or set "target" in the config.`,
      );
    }
  }
  throw new InputError(
    'config',
    project.manifests().next().done
      ? 'There is no package.json to tell the framework from.'
      : `package.json lists none of ${series(FRAMEWORK_NAMES, 'and')}.`,
    `Install one, or pass --target ${series(FRAMEWORK_NAMES, 'or')}.`,
  );
}

/** The target to write for, with `express` settled as `express4` or `express5`. */
export function detectTarget(
  project: Project,
  { target, templates }: Pick<Config, 'target' | 'templates'>,
): string {
  if (target !== undefined && !TARGETS.includes(target.toLowerCase())) {
    if (templates !== undefined && /^[\w-]+$/.test(target) && existsSync(join(templates, target)))
      return target;
    throw new InputError(
      'config',
      `Unknown target "${target}".`,
      suggest(
        target,
        TARGETS,
        `Use ${TARGETS.join(', ')}, or the name of a folder under "templates".`,
      ),
    );
  }
  const name = target?.toLowerCase() ?? listedFramework(project);
  if (!isFrameworkName(name)) return name;
  const targets = Object.entries(FRAMEWORKS[name].targets);
  const fitting = targets.slice(0, -1).find(([, need]) => {
    const version = versionIn(project, need.package);
    return version !== undefined && need.fits(version);
  });
  return (fitting ?? targets.at(-1)!)[0];
}

/** Like `detectTarget`, but gives undefined where that would report an error. */
export function likelyTarget(
  project: Project,
  config: Pick<Config, 'target' | 'templates'> = {},
): string | undefined {
  try {
    return detectTarget(project, config);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * A package's major version. A range in package.json that names one wins over what is installed,
 * since it is what will be deployed.
 */
export function versionIn(project: Project, name: string): Version | undefined {
  const [listed, installed] = [project.rangeOf(name), project.installedVersion(name)].map(
    (text) => {
      const [, sign, major, minor] =
        /^([\^~=v]?)\s*(\d+)(?:\.(\d+))?[\w.*+-]*$/.exec(text ?? '') ?? [];
      if (text === undefined || major === undefined) return undefined;
      return {
        text,
        major: Number(major),
        minor: sign === '^' || !minor ? Infinity : Number(minor),
      };
    },
  );
  return installed && (!listed || listed.major === installed.major) ? installed : listed;
}

/**
 * Whether a project with no tsconfig has Node run its TypeScript, which needs the real endings. That is
 * told from its files, since the output must not depend on the Node that happens to run docroute.
 */
function runsTypeScriptAsItIs(project: Project, out: string, sources: readonly string[]): boolean {
  const { main, scripts = {} } = project.manifest(out);
  const startsIt = /\bnode\s+(?:(?!--(?:import|loader|require))--\S+\s+)*[^-\s]\S*\.m?ts\b/;
  if (
    isTypeScript(String(main)) ||
    Object.values(scripts).some((line) => startsIt.test(String(line)))
  )
    return true;
  const entries = unique([dirname(out), project.root])
    .filter((folder) => isInside(project.root, folder))
    .flatMap((folder) =>
      (statOf(folder)?.isDirectory() ? readdirSync(folder) : [])
        .filter((name) => /\.m?ts$/.test(name))
        .sort()
        .slice(0, FILES_TO_SAMPLE)
        .map((name) => join(folder, name)),
    );
  return [
    ...entries,
    ...sources.slice(0, FILES_TO_SAMPLE).map((file) => join(project.root, file)),
  ].some(
    (path) =>
      statOf(path)?.isFile() &&
      /\bfrom\s*['"]\.[^'"\n]*\.m?ts['"]/.test(readFileSync(path, 'utf8')),
  );
}

type Style = Required<Pick<Config, 'lang' | 'module' | 'importExtension'>>;

/** The kind of code to write into `out`. `sources` are the files that it will import. */
export function detectStyle(
  project: Project,
  out: string,
  sources: readonly string[],
  given: Partial<Style>,
): Style & { ending: string } {
  const lang = given.lang ?? (sources.some(isTypeScript) ? 'ts' : 'js');
  const inPackage = project.manifest(out).type === 'module' ? 'esm' : 'cjs';
  if (lang === 'js') {
    const allEnd = (ending: string): boolean =>
      sources.length > 0 && sources.every((file) => file.endsWith(ending));
    const module = given.module ?? (allEnd('.mjs') ? 'esm' : inPackage);
    const ending = module === inPackage ? '.js' : module === 'esm' ? '.mjs' : '.cjs';
    return { lang, module, importExtension: given.importExtension ?? 'js', ending };
  }
  if (given.module && given.importExtension)
    return { lang, module: given.module, importExtension: given.importExtension, ending: '.ts' };

  const tsconfig = project.tsconfig(out, given.importExtension !== undefined);
  const options = tsconfig?.options ?? {};
  const kind = (options.moduleResolution ?? options.module ?? '').toLowerCase();
  const followsNode = kind === '' || /^node(?:next|1[68]|[2-9]\d)$/.test(kind);
  const module =
    given.module ??
    (followsNode ? inPackage : options.module?.toLowerCase() === 'commonjs' ? 'cjs' : 'esm');
  // Node itself needs endings in ES modules, whatever an older moduleResolution lets pass.
  const needsEndings =
    kind === ''
      ? inPackage === 'esm'
      : followsNode || (inPackage === 'esm' && kind !== 'bundler' && module === 'esm');
  const keepsEndings =
    options.allowImportingTsExtensions ??
    options.rewriteRelativeImportExtensions ??
    (!tsconfig && runsTypeScriptAsItIs(project, out, sources));
  return {
    lang,
    module,
    importExtension: given.importExtension ?? (keepsEndings ? 'ts' : needsEndings ? 'js' : 'none'),
    ending: '.ts',
  };
}
