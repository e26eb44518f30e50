import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { foldersFrom } from '../base/file-paths.js';
import { likelyTarget } from '../config/detect.js';
import { findConfigs, foldersUpToPackage } from '../config/load.js';
import { Project } from '../config/project.js';
import { generatedIn, listFiles } from '../emit/disk/survey.js';
import { findHandWrittenEntry } from '../importer/detect.js';
import { frameworkOf, type FrameworkName } from '../model/frameworks/index.js';
import { findSources } from '../scanner/find.js';
import { isTypeScript } from '../text/words.js';

/** What `init` finds in a folder. Paths are from `root`. */
export interface Situation {
  root: string;
  project: Project;
  /** It has no source file yet. */
  isEmpty: boolean;
  isDeno: boolean;
  hasConfig: boolean;
  /** The framework that package.json lists, if it lists exactly one. */
  framework?: FrameworkName;
  lang: 'ts' | 'js';
  /** `src`, or the empty string where the code lies in the root. */
  source: string;
  /** Set where the usual output folder holds somebody's own files. */
  out?: string;
  /** The file that makes an Express app with hand-written routers. */
  entry?: string;
  packageManager: string;
}

const LOCK_FILES = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'package-lock.json': 'npm',
};

function packageManagerOf(root: string): string {
  for (const folder of foldersFrom(root)) {
    const found = Object.entries(LOCK_FILES).find(([name]) => existsSync(join(folder, name)));
    if (found) return found[1];
  }
  return /^(pnpm|yarn|bun)\//.exec(process.env.npm_config_user_agent ?? '')?.[1] ?? 'npm';
}

export function situationOf(cwd: string): Situation {
  // An empty folder in a monorepo is a new package, and any other belongs to the package above it.
  const isBare = readdirSync(cwd).every((name) => name.startsWith('.'));
  const root = isBare ? cwd : foldersUpToPackage(cwd).at(-1)!;
  const project = new Project(root);
  const has = (name: string): boolean => existsSync(join(root, name));
  const files = (findSources(root, root, ['dist', 'build']) ?? []).filter(
    (file) => !/^[^/]*\.config\.\w+$/.test(file),
  );
  const isEmpty = files.length === 0;
  const source = isEmpty || has('src') ? 'src' : '';
  const routes = join(root, source, 'routes');
  const isTaken =
    listFiles(routes).length > generatedIn(routes).size && !existsSync(join(routes, 'docroute'));
  const target = likelyTarget(project);
  return {
    root,
    project,
    isEmpty,
    isDeno: !has('package.json') && (has('deno.json') || has('deno.jsonc')),
    hasConfig: findConfigs(root).some((path) => path.startsWith(join(root, 'docroute'))),
    framework: target === undefined ? undefined : frameworkOf(target),
    lang: isEmpty || files.some(isTypeScript) ? 'ts' : 'js',
    source,
    out:
      isTaken || existsSync(`${routes}.js`) || existsSync(`${routes}.ts`)
        ? posix.join(source, 'routes/generated')
        : undefined,
    entry: isEmpty ? undefined : findHandWrittenEntry(root),
    packageManager: packageManagerOf(root),
  };
}
