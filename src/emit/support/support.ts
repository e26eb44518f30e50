import { posix } from 'node:path';
import { groupBy, remember, unique } from '../../base/collections.js';
import { specifier, type Dialect } from '../code/dialect.js';
import { namedImport, wholeImport } from '../code/imports.js';
import { customModule, replacedBy } from './custom.js';
import { bareName, bodyOf, isType, modulesIn, type SupportModule } from './modules.js';

const FOLDER = 'docroute/support';

/** The module that holds a project's support.eta. */
const CUSTOM = 'custom';

/** The support modules of one target. A project gets those that its routes reach, each whole. */
export class Support {
  readonly #modules = new Map<string, SupportModule>();
  /** The module that exports each name. */
  readonly #homes = new Map<string, string>();
  /** The export of support.eta that takes the place of each name. */
  readonly #replaced = new Map<string, string>();
  readonly #missing = new Map<string, string[]>();

  constructor(
    folders: readonly string[],
    private readonly dialect: Dialect,
    template: string | undefined,
  ) {
    for (const [name, module] of folders.flatMap((folder) => Object.entries(modulesIn(folder)))) {
      this.#modules.set(name, module);
      for (const exported of module.exports) this.#homes.set(bareName(exported), name);
    }
    if (!template?.trim()) return;
    const custom = customModule(template, this.#modules);
    this.#modules.set(CUSTOM, custom);
    for (const [name, replacement] of replacedBy(custom)) {
      this.#homes.set(name, CUSTOM);
      this.#replaced.set(name, replacement);
    }
  }

  /** The generated file that exports a helper, under the output folder and without its ending. */
  fileOf(helper: string): string {
    return `${FOLDER}/${this.#homes.get(helper)!}`;
  }

  /** What a helper needs that the target does not provide. */
  missingFor(helper: string): string[] {
    return remember(this.#missing, helper, () => {
      const modules = [...this.#reachedFrom([helper], 'js')];
      const names = modules.flatMap((name) => this.#importsOf(name, 'js').map((each) => each.name));
      const lacking = (name: string): boolean | undefined =>
        this.#modules.get(this.#homes.get(name)!)?.lacks.includes(name);
      return unique([helper, ...names].filter(lacking));
    });
  }

  /** The files that these helpers need, by path under the output folder. What is imported comes first. */
  files(helpers: Iterable<string>): Map<string, string> {
    const names = this.#reachedFrom(helpers, this.dialect.lang);
    return new Map(Array.from(names, (name) => [`${FOLDER}/${name}`, this.#textOf(name)]));
  }

  #reachedFrom(helpers: Iterable<string>, lang: Dialect['lang']): Set<string> {
    const [seen, ordered] = [new Set<string>(), new Set<string>()];
    const visit = (module: string): void => {
      if (seen.has(module)) return;
      seen.add(module);
      for (const { home } of this.#importsOf(module, lang)) visit(home);
      ordered.add(module);
    };
    for (const helper of helpers) visit(this.#homes.get(bareName(helper))!);
    return ordered;
  }

  /** What a module imports from other modules. */
  #importsOf(module: string, lang: Dialect['lang']): { name: string; home: string }[] {
    return this.#modules.get(module)!.imports.flatMap(({ from, names }) =>
      names
        .filter((name) => from.startsWith('.') && (lang === 'ts' || !isType(name)))
        .map((name) => ({
          name,
          home: this.#replaced.has(bareName(name)) ? CUSTOM : posix.parse(from).name,
        })),
    );
  }

  #textOf(name: string): string {
    const { dialect } = this;
    const module = this.#modules.get(name)!;
    const lines: string[] = [];
    for (const { from, whole, names } of module.imports) {
      if (from.startsWith('.')) continue;
      const kept = names.filter((each) => dialect.lang === 'ts' || !isType(each));
      if (whole) lines.push(wholeImport(whole, from, dialect));
      if (kept.length > 0) lines.push(namedImport(kept, from, dialect));
    }
    for (const [home, imported] of groupBy(
      this.#importsOf(name, dialect.lang),
      ({ home }) => home,
    )) {
      const file = `${dialect.out}/${FOLDER}/${home}${dialect.ending}`;
      const names = imported.map(({ name }) => {
        const replacement = this.#replaced.get(name) ?? name;
        return replacement === name ? name : `${replacement} as ${name}`;
      });
      lines.push(namedImport(names, specifier(`${FOLDER}/${name}`, file, dialect), dialect));
    }
    const imports = lines.length > 0 ? `${lines.join('\n')}\n\n` : '';
    return module.comment + imports + bodyOf(module, dialect);
  }
}
