import { posix } from 'node:path';
import {
  ModuleKind,
  ModuleResolutionKind,
  ScriptTarget,
  type API,
  type CompilerOptions,
  type ModuleResolver,
  type Program,
  type Snapshot,
} from 'native-typescript/sync';
import type { ProgramPlan } from './messages.js';

type Options = CompilerOptions & { baseUrl?: string; pathsBasePath?: string };

/** The project's compiler options that the native compiler supports, with `strictNullChecks` on. */
function optionsFrom(own: Options): Options {
  const { baseUrl, ...options } = own;
  const isNode10 = (own.moduleResolution as number | undefined) === 2;
  const isNodeNext = (own.module ?? 0) >= ModuleKind.Node16 && own.module! <= ModuleKind.NodeNext;
  if (!isNodeNext) {
    options.module = ModuleKind.Preserve;
    options.moduleResolution = ModuleResolutionKind.Bundler;
    if (isNode10) options.resolvePackageJsonExports = false;
  }
  if (baseUrl !== undefined) {
    const paths = Object.entries({ '*': ['*'], ...own.paths }).map(([alias, targets]) => [
      alias,
      targets.map((target) => (posix.isAbsolute(target) ? target : posix.join(baseUrl, target))),
    ]);
    options.paths = Object.fromEntries(paths) as Options['paths'];
    options.pathsBasePath = baseUrl;
  }
  return {
    ...options,
    target: ScriptTarget.ESNext,
    // Compilers before version 6 load all of @types unless they are told otherwise.
    types: own.types ?? ['*'],
    strictNullChecks: true,
    exactOptionalPropertyTypes: false,
    allowJs: true,
    allowImportingTsExtensions: true,
    noEmit: true,
  };
}

/** One program in the checker's process. */
export class OpenProgram {
  #snapshot: Snapshot;
  readonly #id: Program['id'];
  readonly #resolver: ModuleResolver;

  constructor(api: API, { config, controllers, ambient, resolutions }: ProgramPlan) {
    const parsed = config === '' ? undefined : api.parseConfigFile(config);
    const compilerOptions = optionsFrom(parsed?.options ?? {});
    const entries = resolutions.map(([containingDirectory, moduleName, resolvedFileName]) => ({
      moduleName,
      containingDirectory,
      result: { resolvedFileName },
    }));
    this.#resolver = api.createModuleResolver(compilerOptions, {
      moduleResolutions: { fallback: 'resolve', entries },
    });
    const rootFiles = [...new Set([...ambient, ...controllers])];
    const snapshot = api.createSnapshot({
      fileNotifications: { invalidateAll: true },
      createPrograms: [{ rootFiles, compilerOptions, options: { moduleResolver: this.#resolver } }],
    });
    this.#snapshot = snapshot;
    this.#id = snapshot.operation.createdPrograms[0].id;
  }

  get program(): Program {
    return this.#snapshot.getProgram(this.#id)!;
  }

  /** Updates the program for edited files whose imports are unchanged. */
  update(changed: string[]): void {
    const before = this.#snapshot;
    this.#snapshot = before.update({ fileNotifications: { changed }, ensurePrograms: true });
    before.dispose();
  }

  /** Runs `work` on the program as it would be if some files had other texts. */
  withTexts<T>(files: Record<string, string>, work: (program: Program) => T): T {
    const fileSystem = { kind: 'layer' as const, files };
    const snapshot = this.#snapshot.update({ fileSystem, ensurePrograms: true });
    try {
      return work(snapshot.getProgram(this.#id)!);
    } finally {
      snapshot.dispose();
    }
  }

  close(): void {
    this.#snapshot.dispose();
    this.#resolver.dispose();
  }
}
