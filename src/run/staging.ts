import { readdirSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../base/errors.js';
import { isInside, posixRelative } from '../base/file-paths.js';
import { isDeno } from '../base/runtime.js';
import { detectStyle } from '../config/detect.js';
import { createLoader } from '../config/modules.js';
import { seal } from '../emit/disk/seal.js';
import { survey } from '../emit/disk/survey.js';
import { applyChanges } from '../emit/disk/write.js';
import { HTTP_FILE, publicFile } from '../emit/support/modules.js';
import { hasErrors, type Problems } from '../model/problem.js';
import { shortHash } from '../text/hash.js';
import { isTypeScript } from '../text/words.js';
import { renderScan, servedFiles } from './generating.js';
import { allowFormatting } from './reformatted.js';
import type { Scan } from './scanning.js';

/* The route files that `mount` runs. They are written into the cache folder, and loaded from there. */

const DAY_MS = 24 * 60 * 60 * 1000;

/** The controllers import docroute/http from the output folder, so that one file has to be there. */
function writeHttpFile(scan: Scan, problems: Problems): boolean {
  const { settings, project } = scan;
  const { out, root } = settings;
  const style = problems.attempt(undefined, () =>
    detectStyle(project, out, servedFiles(scan), settings),
  );
  if (!style) return false;
  const file = HTTP_FILE + style.ending;
  const output = new Map([[file, seal(publicFile(HTTP_FILE, { ...style, root, out }))]]);
  const name = (each: string): string => posixRelative(root, join(out, each));
  const differing = survey(output, out, false, name, problems).filter((each) => each.file === file);
  const changes = allowFormatting(differing, settings);
  if (hasErrors(problems.list())) return false;
  try {
    if (changes.length > 0)
      applyChanges(changes, out, join(settings.cacheFolder, 'saved'), () => undefined);
    return true;
  } catch (error) {
    const hint = 'Make the folder writable, or generate the file beforehand with route:file.';
    problems.error(
      'write-failed',
      { file: name(file) },
      `It could not be written: ${messageOf(error)}.`,
      hint,
    );
    return false;
  }
}

/** The files to load, and the project's own that those import. */
interface Staged {
  entries: string[];
  sources: string[];
}

/** Writes the files into a folder named by their content, so that Node never serves an older import. */
export function stage(scan: Scan, problems: Problems): Staged | undefined {
  const { settings, project, sources } = scan;
  const parent = join(settings.cacheFolder, 'mount');
  const cannotRequire =
    sources.controllers.some(isTypeScript) && !('.ts' in createRequire(import.meta.url).extensions);
  const isEsm =
    cannotRequire ||
    project.manifest().type === 'module' ||
    sources.controllers.some((file) => /\.m[jt]s$/.test(file));
  const style = {
    lang: 'js',
    module: isEsm ? 'esm' : 'cjs',
    importExtension: 'ts',
    out: join(parent, 'hash'),
  } as const;
  const output = renderScan(
    { ...scan, settings: { ...settings, ...style } },
    problems,
    isEsm ? '.mjs' : '.cjs',
  );
  if (!output || (scan.table.importsHttp && !writeHttpFile(scan, problems))) return undefined;

  const folder = join(parent, shortHash(JSON.stringify([...output]), 16));
  const changes = survey(output, folder, true, String, problems).map((change) => ({
    ...change,
    save: false,
  }));
  if (changes.length > 0) {
    try {
      applyChanges(changes, folder, folder, () => undefined);
    } catch (error) {
      problems.error(
        'write-failed',
        undefined,
        `The cache folder could not be written: ${messageOf(error)}.`,
        'Make it writable, or generate route files beforehand with route:file.',
      );
      return undefined;
    }
    // Another process may still be loading a recent one.
    for (const old of readdirSync(parent).map((name) => join(parent, name))) {
      const changed = statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (old !== folder && Date.now() - changed > DAY_MS)
        rmSync(old, { recursive: true, force: true });
    }
  }
  const entries = [...output.keys()]
    .filter((file) => /^(?:index|docroute\/(?:urls|listeners))\.\w+$/.test(file))
    .map((file) => join(folder, file));
  const imported = [...output].flatMap(([file, text]) =>
    Array.from(text.matchAll(/^(?:import .*|\}) from '(\.\.\/.*)';$/gm), ([, path]) =>
      join(folder, dirname(file), path!),
    ),
  );
  return { entries, sources: imported.filter((path) => !isInside(folder, path)) };
}

export async function loadStaged(
  { entries: paths, sources }: Staged,
  cacheFolder: string,
): Promise<object[]> {
  // Deno takes what lies under node_modules for a package, and does not prepare the files that it imports.
  if (isDeno) for (const path of sources) await import(pathToFileURL(path).href);
  try {
    const modules = (await Promise.all(paths.map((path) => import(pathToFileURL(path).href)))) as {
      default?: object;
    }[];
    return modules.map((module) => module.default ?? module);
  } catch (error) {
    // The controllers are TypeScript, and this process has no loader for it.
    const { code = '', message } = error as NodeJS.ErrnoException;
    const isUnloadable =
      /^ERR_(?:UNKNOWN_FILE_EXTENSION|UNSUPPORTED_TYPESCRIPT_SYNTAX)$/.test(code) ||
      (code === 'ERR_MODULE_NOT_FOUND' && isTypeScript(message));
    // A Node that strips types by itself takes some valid TypeScript for bad syntax.
    if (!isUnloadable && !(error instanceof SyntaxError)) throw error;
    const loader = createLoader(paths[0]!, cacheFolder, true);
    // Only a load that may wait leaves ES modules to Node, so that the app and its controllers share them.
    const modules: object[] = [];
    for (const path of paths) modules.push(await loader.import<object>(path));
    return modules;
  }
}
