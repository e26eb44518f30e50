import { dirname, resolve } from 'node:path';
import { remember } from '../base/collections.js';
import type { Project } from '../config/project.js';
import type { Settings } from '../config/settings.js';
import type { Problems } from '../model/problem.js';
import type { Sources } from '../model/source.js';
import { splitGlob } from '../scanner/find.js';
import type { ProgramScope } from '../types/checker/program-dependencies.js';

/** The files whose functions a tag can name without an import. A transform's result may be asked for. */
function namedFiles(
  table: Settings['table'],
  sources: Pick<Sources, 'middleware' | 'resolve'>,
): string[] {
  const aliased = [...table.aliases].flatMap(([name, text]) => {
    const [specifier = ''] = /^#?[^#(]*/.exec(text)!;
    const { file } = table.placeInConfig('aliases', name);
    const target = /^[.#]|\//.test(specifier) ? sources.resolve(file, specifier) : undefined;
    return typeof target === 'object' ? target.file : [];
  });
  return [...sources.middleware, ...aliased];
}

/** Sorts the controllers by the tsconfig.json that governs them, when the first one is asked for. */
export function programScopes(
  { root, out, table }: Pick<Settings, 'root' | 'out' | 'table'>,
  project: Project,
  sources: Pick<Sources, 'controllers' | 'middleware' | 'resolve'>,
  problems: Problems,
): (controller: string) => ProgramScope {
  const byConfig = new Map<string, ProgramScope>();
  const byController = new Map<string, ProgramScope>();
  const add = (controller: string): ProgramScope => {
    const path = resolve(root, controller);
    const config = problems.attempt(undefined, () => project.tsconfigFor(path));
    const scope = remember(byConfig, config?.path ?? '', (): ProgramScope => {
      const { outDir, declarationDir } = config?.options ?? {};
      const inFolder = (entry: string): string => resolve(dirname(config!.path), entry);
      return {
        config: config?.path ?? '',
        options: JSON.stringify(config?.options ?? {}),
        searched: config?.inputs.map((entry) => splitGlob(inFolder(entry)).base) ?? [],
        skipped: [
          out,
          ...[outDir, declarationDir].flatMap((folder) => (folder ? inFolder(folder) : [])),
        ],
        includes: (file) => config?.includes(file) ?? false,
        controllers: [],
      };
    });
    scope.controllers.push(path);
    return scope;
  };
  return (controller) => {
    if (byController.size === 0) {
      for (const each of sources.controllers) byController.set(each, add(each));
      const others = table.readsResults ? namedFiles(table, sources) : [];
      for (const scope of byConfig.values())
        scope.controllers.push(...others.map((file) => resolve(root, file)));
    }
    return remember(byController, controller, () => add(controller));
  };
}
