import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

/** How to run one copy of docroute. */
export interface Installation {
  /** The same for all packages that share the copy, as those of a pnpm workspace do. */
  id: string;
  command: string;
  args: string[];
  cwd: string;
}

function foldersFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersFrom(dirname(folder))];
}

function usesDocroute(folder: string): boolean {
  try {
    if (readdirSync(folder).some((name) => name.startsWith('docroute.config.'))) return true;
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return 'docroute' in { ...manifest.dependencies, ...manifest.devDependencies };
  } catch {
    return false;
  }
}

/** The nearest folder above a file that has a docroute config, or lists docroute as a dependency. */
export function projectOf(file: string): string | undefined {
  return foldersFrom(dirname(file)).find(usesDocroute);
}

/**
 * The docroute that an import in a project would load, or else the one that `commandLine` runs there.
 * It runs on the user's own Node, since the one inside VS Code may be too old for it.
 */
export function installationOf(project: string, commandLine: string[]): Installation | undefined {
  const [command, ...args] = commandLine;
  if (command) return { id: project, command, args, cwd: project };
  const bin = foldersFrom(project)
    .map((folder) => join(folder, 'node_modules/docroute/bin/docroute.js'))
    .find(existsSync);
  if (!bin) return undefined;
  return { id: realpathSync(bin), command: 'node', args: [bin], cwd: project };
}

/** Why an installation cannot be the language server, and what to do. Undefined if it can. */
export async function obstacleOf({
  command,
  args,
  cwd,
}: Installation): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(command, [...args, '--help'], { cwd });
    if (/\bdocroute lsp\b/.test(stdout)) return undefined;
    return `The docroute of ${cwd} is too old to have a language server. Update it.`;
  } catch (error) {
    const { code, message, stderr } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === 'ENOENT')
      return `docroute cannot start, since "${command}" is not on VS Code's PATH. Give its whole path in the setting docroute.command.`;
    const reason = /^\w*error\b.*/im.exec(stderr ?? '')?.[0] ?? message;
    return `The docroute of ${cwd} does not start. ${reason}`;
  }
}
