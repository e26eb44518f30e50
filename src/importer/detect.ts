import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { statOf } from '../base/file-stats.js';
import { SOURCE_ENDINGS } from '../scanner/find.js';
import { isGenerated } from '../text/header.js';

const FOLDERS = ['src', '.', 'server', 'backend', 'api', 'app', 'lib', 'server/src', 'backend/src'];
const NAMES = ['app', 'server', 'index', 'main'];

const MAKES_APP = /\bexpress\s*\(\s*\)|require\(['"]express['"]\)\s*\(\s*\)/;
/** A route on the app, a mount, or an import of something that is called routes. */
const HAS_ROUTES =
  /\.(?:get|post|put|patch|delete|all|route)\s*\(\s*['"`[]\S*\/|\.use\s*\((?:\s*['"`]\/[^)]*,\s*(?!express\.static)[\w$]|[^()]*[rR]oute)/;

function textOf(path: string): string {
  try {
    return statOf(path)?.isFile() ? readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}

/**
 * The file, from `root`, that makes an Express app with hand-written routes; undefined if there seems
 * to be none. It only glances at the files that package.json names and at the usual ones.
 */
export function findHandWrittenEntry(root: string): string | undefined {
  const named = textOf(join(root, 'package.json')).match(/[\w./-]+\.[cm]?[jt]s\b/g) ?? [];
  const usual = FOLDERS.flatMap((folder) =>
    NAMES.flatMap((name) => SOURCE_ENDINGS.map((ending) => `${folder}/${name}${ending}`)),
  );
  return [
    ...named.filter((file) => !/^(?:\.\/)?(?:dist|build|node_modules)\//.test(file)),
    ...usual,
  ]
    .map((file) => posix.normalize(file))
    .find((file) => {
      const text = textOf(join(root, file));
      const callsRoutes = /(?<!register)[rR]outes?(?:['"]\))?\(app\)/.test(text);
      return MAKES_APP.test(text) && (HAS_ROUTES.test(text) || callsRoutes) && !isGenerated(text);
    });
}
