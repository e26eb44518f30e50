import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { posixRelative } from '../base/file-paths.js';
import { FRAMEWORKS, type FrameworkName } from '../model/frameworks/index.js';
import { generateOnce, withScan } from '../run/once.js';
import type { GenerateResult } from '../run/results.js';
import { splitGlob } from '../scanner/find.js';
import { isSourceFile } from '../text/words.js';
import { extendManifest } from './manifest.js';
import { SERVERS, serverFiles } from './servers.js';
import type { Situation } from './situation.js';
import {
  configFile,
  controllerFile,
  GITIGNORE,
  prettierIgnore,
  SAFE_OPTIONS,
  STRICT,
  TSCONFIG,
  type Setting,
} from './starter-files.js';
import type { Style } from './style.js';

/** What `init` has done. Paths are from the project's root. */
export interface Initialised {
  created: string[];
  scripts: string[];
  style: Style;
  /** The packages that are not listed yet. */
  missing: { dependencies: string[]; devDependencies: string[] };
  generated: GenerateResult;
}

const SCRIPTS = {
  routes: 'docroute route:file',
  'routes:watch': 'docroute route:file --watch',
  'routes:check': 'docroute route:file --check',
};

function serverScripts(lang: Style['lang']): Record<string, string> {
  const isCompiled = lang === 'ts';
  const server = `${isCompiled ? 'tsx watch' : 'node --watch'} src/server.${lang}`;
  return {
    // Without the watch beside it, a guard that is added later would not reach the running server.
    dev: `${SCRIPTS.routes} && concurrently --raw --kill-others "${SCRIPTS['routes:watch']}" "${server}"`,
    build: isCompiled ? `${SCRIPTS.routes} && tsc` : SCRIPTS.routes,
    start: `node ${isCompiled ? 'dist' : 'src'}/server.js`,
  };
}

/** The tools whose latest version would not do. */
const VERSIONS: Record<string, string> = {
  // Version 10 needs Node 22.
  concurrently: '9',
  // openapi-typescript accepts only version 5, and typescript-eslint nothing after 6.0.
  typescript: '5',
};

function settingsFor(situation: Situation, framework: FrameworkName, isUser: boolean): Setting[] {
  const { source, out, entry } = situation;
  const settings: Setting[] = [];
  if (framework !== situation.framework) settings.push(['target', framework]);
  if (source === '') settings.push(['path', 'controllers']);
  if (out) settings.push(['out', out]);
  if (isUser) return settings;
  // An app with hand-written routers gets warnings for its comments until route:import has run, so
  // it is not made strict.
  return [...settings, ...(entry ? [] : [STRICT]), ...SAFE_OPTIONS];
}

/** Sets a project up for `framework`, and generates. No file is replaced, and package.json is only added to. */
export async function initialise(
  situation: Situation,
  framework: FrameworkName,
): Promise<Initialised> {
  const { root, project, lang, source, isEmpty, isDeno, hasConfig } = situation;
  const created: string[] = [];
  const create = (file: string, text: string): void => {
    const path = join(root, file);
    if (existsSync(path)) return;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
    created.push(file);
  };

  const type = project.manifestIn(root)?.type ?? (isEmpty ? 'module' : 'commonjs');
  const style: Style = { lang, usesRequire: lang === 'js' && type !== 'module' };
  const path = hasConfig ? undefined : posix.join(source, 'controllers');
  const { result, value: folder } = await withScan(
    { cwd: root, path, cache: false },
    ({ settings }) => posixRelative(root, splitGlob(settings.paths[0]!).base),
  );
  // A project that has routes already must go on answering as it does.
  const isUser = result.stats.routes > 0 && situation.entry === undefined;

  if (!hasConfig) {
    const settings = settingsFor(situation, framework, isUser);
    // A config that tsc compiles could change its inferred rootDir, and move the whole build
    // output. JSON is not compiled.
    const config = join(root, `docroute.config.${lang}`);
    if (project.tsconfig(root, true)?.includes(config))
      create('docroute.config.json', configFile(settings, 'json'));
    else create(`docroute.config.${lang}`, configFile(settings, style));
  }
  const isFolder = folder !== undefined && !isSourceFile(folder);
  if (result.stats.routes === 0 && isFolder)
    create(
      posix.join(folder, `greetings.${lang}`),
      controllerFile(style, situation.entry !== undefined),
    );

  const hasServer = isEmpty && !isDeno && !hasConfig;
  if (hasServer) {
    for (const [name, text] of Object.entries(serverFiles(framework, style)))
      create(`src/${name}.${lang}`, text);
    if (lang === 'ts') create('tsconfig.json', TSCONFIG);
    create('.gitignore', GITIGNORE);
    create('.prettierignore', prettierIgnore(situation.out ?? 'src/routes'));
  }
  if (!isDeno && !project.manifestIn(root)) created.push('package.json');
  const scripts = isDeno
    ? []
    : extendManifest(
        root,
        hasServer ? { ...serverScripts(lang), ...SCRIPTS } : SCRIPTS,
        isEmpty ? 'module' : undefined,
      );

  const unlisted = (names: string[]): string[] =>
    names
      .filter((name) => !isDeno && project.rangeOf(name) === undefined)
      .map((name) => (name in VERSIONS ? `${name}@${VERSIONS[name]}` : name));
  const { packages, types } = SERVERS[framework];
  const compiler = lang === 'ts' ? ['tsx', 'typescript', '@types/node', ...types] : [];
  return {
    created,
    scripts,
    style,
    missing: {
      dependencies: unlisted([...FRAMEWORKS[framework].packages, ...(hasServer ? packages : [])]),
      devDependencies: unlisted(hasServer ? [...compiler, 'concurrently'] : []),
    },
    generated: await generateOnce({ cwd: root }),
  };
}
