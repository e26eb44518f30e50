import { spawn } from 'node:child_process';
import { readdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { inject } from 'vitest';
import { finished, Project, type Files } from '../../support/project.js';

const { tarball, installed, tools, registry } = inject('packed');

export const TARBALL = tarball;

/** A path in the node_modules into which npm has installed the tarball. */
export const installedPath = (path: string) => join(installed, 'node_modules', path);

const tool = (path: string) => join(tools, 'node_modules', path);

/** A program in the one package of a scope that npm has picked for this platform. */
function native(scope: string, program: string) {
  const names = readdirSync(tool(scope)).filter((name) => !name.includes('musl'));
  return tool(`${scope}/${names[0]}/${program}`);
}

/** The command of each runtime, up to the script. */
export const RUNTIMES = {
  node24: tool('node24/bin/node'),
  bun: native('@oven', 'bin/bun'),
  deno: `${native('@deno', 'deno')} run -A`,
};

export const OTHER_RUNTIMES = ['node24', 'bun', 'deno'] as const;

export const MANAGERS = {
  pnpm: native('@pnpm', 'pnpm'),
  yarn1: `node ${tool('yarn1/bin/yarn.js')} --registry ${registry} --silent`,
  yarn4: `node ${tool('yarn4/bin/yarn.js')}`,
};

export const DOCROUTE = installedPath('docroute/bin/docroute.js');

/** The variables of a user's terminal, in which no tool talks to any host but npm's registry. */
const ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_[a-z]/.test(name))),
  // npm has put this repository's own programs on the path.
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  NO_COLOR: '1',
  NPM_CONFIG_REGISTRY: registry,
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DENO_TLS_CA_STORE: 'mozilla,system',
  YARN_NPM_REGISTRY_SERVER: registry,
  YARN_ENABLE_TELEMETRY: 'false',
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
};

/** Starts a command line in a process group of its own. */
export function start(project: Project, command: string, folder = '.') {
  const cwd = project.path(folder);
  return spawn(command, { cwd, env: ENVIRONMENT, shell: true, detached: true });
}

/** Runs a command line that must succeed, and print no stack. Returns its output. */
export async function sh(project: Project, command: string, folder = '.') {
  const { status, stdout, stderr } = await finished(start(project, command, folder));
  if (status !== 0 || /^\s+at .*:\d+:\d+\)?$/m.test(stderr))
    throw new Error(`${command}\n${stdout}${stderr}`);
  return stdout;
}

/** A project with these files alone, and nothing installed. */
export function bareProject(files: Files) {
  const project = new Project();
  project.remove('node_modules');
  project.remove('package.json');
  return project.write(files);
}

/** A project that finds the shared install in the folder above it, as a package of a workspace does. */
export function installedProject(files: Files) {
  const project = bareProject(files);
  symlinkSync(installedPath(''), project.path('../node_modules'));
  return project;
}
