import { readFileSync } from 'node:fs';
import { remember } from '../../base/collections.js';
import { commonExports, usesRequire, type Dialect } from '../code/dialect.js';

/** One file of templates/, as scripts/support-modules.js prepares it. A type is listed as `type Name`. */
export interface SupportModule {
  /** What stands above its imports. */
  comment: string;
  imports: ModuleImport[];
  exports: string[];
  /** The functions that it only declares, which a support.eta has to provide. */
  lacks: string[];
  /** Its code below the imports. */
  ts: string;
  js: string;
}

export interface ModuleImport {
  /** A package, or another module as `./name.js`. */
  from: string;
  /** The name of its default import. */
  whole?: string;
  names: string[];
}

const folders = new Map<string, Record<string, SupportModule>>();

/** The modules in one folder of templates/, by file name. */
export function modulesIn(folder: string): Record<string, SupportModule> {
  return remember(folders, folder, () => {
    const text = readFileSync(new URL(`./support/${folder}.json`, import.meta.url), 'utf8');
    return JSON.parse(text) as Record<string, SupportModule>;
  });
}

export function isType(name: string): boolean {
  return name.startsWith('type ');
}

export function bareName(name: string): string {
  return name.replace(/^type /, '');
}

/** A module's code below its imports, in the project's language. */
export function bodyOf(module: SupportModule, dialect: Dialect): string {
  const code = module[dialect.lang];
  if (!usesRequire(dialect)) return code;
  const values = module.exports.filter((name) => !isType(name) && !module.lacks.includes(name));
  return code.replace(/^export /gm, '') + commonExports(dialect, values);
}

/** The file with `currentRoute`. */
export const SUPPORT_FILE = 'docroute/support';

/** The file with `reply`, `redirect` and `HttpError`. */
export const HTTP_FILE = 'docroute/http';

/** The text of a file that users import. It imports nothing, and is the same on every target. */
export function publicFile(file: typeof SUPPORT_FILE | typeof HTTP_FILE, dialect: Dialect): string {
  return bodyOf(modulesIn('public')[file.slice('docroute/'.length)]!, dialect);
}
