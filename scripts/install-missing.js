// Installs the dependencies of the given folders (default: the repository) where any is missing.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

for (const folder of process.argv.length > 2 ? process.argv.slice(2) : ['.']) {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, 'package.json')));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join(folder, 'node_modules', name)))) continue;
  execSync('npm ci --include=dev --ignore-scripts', { cwd: folder, stdio: 'inherit' });
}
