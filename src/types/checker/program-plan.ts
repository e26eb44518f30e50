import { dirname } from 'node:path';
import type { ProgramPlan } from './messages.js';
import type { ProgramDependencies, ProgramScope } from './program-dependencies.js';
import { standInFor } from './stand-ins.js';

/** What the checker needs to open a program. */
export function planOf(
  { config, controllers }: ProgramScope,
  { files, imports }: ProgramDependencies,
): ProgramPlan {
  const resolutions = new Map<string, [string, string, string]>();
  for (const [from, list] of Object.entries(imports)) {
    const [folder, found] = [dirname(from), new Map(list)];
    for (const specifier of files[from]?.specifiers ?? []) {
      const file = standInFor(specifier, found.get(specifier)) ?? found.get(specifier);
      if (file) resolutions.set(`${folder}\0${specifier}`, [folder, specifier, file]);
    }
  }
  const ambient = Object.keys(files)
    .filter((path) => files[path]!.ambient)
    .sort();
  return { config, controllers, ambient, resolutions: [...resolutions.values()] };
}
