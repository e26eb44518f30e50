import { groupBy, remember } from '../../base/collections.js';
import type { Import } from '../../model/expression.js';
import { camelCase, capitalize, stemOf } from '../../text/words.js';
import { specifier, usesRequire, type Dialect } from './dialect.js';
import { isIdentifier, KEYWORDS, propertyKey, quote } from './literals.js';

const RESERVED = [
  ...KEYWORDS,
  ...`abstract exports module require type undefined encodeURI Object Promise app emitter method on
  options router registerListeners`.split(/\s+/),
];

interface Binding {
  source: Import;
  local: string;
}

/** The names of one generated file, and the imports behind them. */
export class Imports {
  /** The local names of what the file imports from support modules. A type is listed as `type Name`. */
  readonly helpers = new Map<string, string>();
  readonly #taken = new Set(RESERVED);
  readonly #counts = new Map<string, number>();
  readonly #bindings = new Map<string, Binding>();
  readonly #constants = new Map<string, string>();
  readonly #locals = new Map<Import, string>();

  /** `file` is its path under the output folder, and `support` says which such file has a helper. */
  constructor(
    private readonly file: string,
    private readonly dialect: Dialect,
    private readonly support: { fileOf(helper: string): string },
  ) {}

  /** The first of `wishes` that is free, made into an identifier; or else the last with a number. */
  name(...wishes: string[]): string {
    const names = wishes.map(asIdentifier);
    let name = names.find((candidate) => !this.#taken.has(candidate));
    const last = names.at(-1)!;
    while (name === undefined || this.#taken.has(name)) {
      const count = (this.#counts.get(last) ?? 1) + 1;
      this.#counts.set(last, count);
      name = `${last}${/\d$/.test(last) ? '_' : ''}${count}`;
    }
    this.#taken.add(name);
    return name;
  }

  /** A name for a constant, which is the same in each function of the file. */
  constant(key: string, wishes: () => string[]): string {
    return remember(this.#constants, key, () => this.name(...wishes()));
  }

  /** A name for a variable inside a function, which hides none of the file's names and none of `others`. */
  local(wish: string, others: readonly string[]): string {
    const base = asIdentifier(wish.replace(/^_+(?=.)/, ''));
    for (let count = 0; ; count++) {
      const name = count === 0 ? base : `${base}Value${count > 1 ? count : ''}`;
      if (!this.#taken.has(name) && !others.includes(name)) return name;
    }
  }

  /** A support helper gives way to a handler or middleware of the same name. `wish` is another name for it. */
  helper(name: string, wish = name.replace(/^type /, '')): string {
    return (
      this.helpers.get(name) ?? remember(this.helpers, name, () => this.name(wish, `${wish}Helper`))
    );
  }

  /** Imports types from support modules, where the output has types. */
  types(...names: string[]): void {
    if (this.isTyped) for (const name of names) this.helper(`type ${name}`);
  }

  get isTyped(): boolean {
    return this.dialect.lang === 'ts';
  }

  /** The local name of an import. A second `Home` is told apart by its folder or file: `AdminHome`. */
  of(source: Import): string {
    return this.#locals.get(source) ?? remember(this.#locals, source, () => this.#bind(source));
  }

  #bind(source: Import): string {
    return remember(
      this.#bindings,
      `${source.from}#${source.export}${source.namespace ?? ''}`,
      () => {
        const { name, from } = source;
        if (isIdentifier(name) && !this.#taken.has(name)) return { source, local: this.name(name) };
        const isClass = /^\p{Lu}/u.test(name);
        const hints = [from.split('/').at(-2) ?? '', stemOf(from)].map(camelCase);
        const aliases = hints
          .filter(
            (hint) => /^\p{L}/u.test(hint) && !hint.toLowerCase().includes(name.toLowerCase()),
          )
          .map((hint) => (isClass ? capitalize(hint) : hint) + capitalize(camelCase(name)));
        return { source, local: this.name(name, ...aliases, name) };
      },
    ).local;
  }

  /** The import statements: packages, then the project's files, then support modules. */
  render(): string {
    const { dialect } = this;
    const byModule = groupBy(this.#bindings.values(), ({ source }) =>
      source.package ? source.from : specifier(this.file, source.built ?? source.from, dialect),
    );
    const order = (path: string): string => (path.startsWith('.') ? `1${path}` : `0${path}`);
    const lines: string[] = [];
    const unpacked: string[] = [];
    for (const path of [...byModule.keys()].sort((a, b) => (order(a) < order(b) ? -1 : 1))) {
      const bindings = byModule.get(path)!;
      if (usesRequire(dialect)) lines.push(...requireLines(path, bindings));
      else {
        const [namespace] = bindings.filter(({ source }) => source.namespace);
        const others = bindings.filter((binding) => binding !== namespace);
        if (namespace) lines.push(`import * as ${namespace.local} from ${quote(path)};`);
        if (others.length > 0) this.#importLines(path, others, lines, unpacked);
      }
    }
    const byFile = groupBy(this.helpers, ([name]) =>
      this.support.fileOf(name.replace(/^type /, '')),
    );
    for (const file of [...byFile.keys()].sort()) {
      const names = byFile
        .get(file)!
        .map(([name, local]) =>
          name === local || name === `type ${local}` ? name : `${name} as ${local}`,
        )
        .sort(
          (a, b) =>
            Number(a.startsWith('type ')) - Number(b.startsWith('type ')) || (a < b ? -1 : 1),
        );
      lines.push(namedImport(names, this.specifierOf(file), dialect));
    }
    return [...lines, ...(unpacked.length > 0 ? ['', ...unpacked] : [])].join('\n');
  }

  /** How this file imports another generated file, which is given without its ending. */
  specifierOf(file: string): string {
    const { out, ending } = this.dialect;
    return specifier(this.file, `${out}/${file}${ending}`, this.dialect);
  }

  #importLines(path: string, bindings: Binding[], lines: string[], unpacked: string[]): void {
    const { module, importExtension } = this.dialect;
    const { from, commonjs, package: isPackage } = bindings[0]!.source;
    const whole = bindings.find(({ source }) => source.export === '*');
    const others = bindings.filter((binding) => binding !== whole);
    const first = others.find(({ source }) => source.export === 'default');
    // Node finds only some names of a CommonJS module, and its default import is the whole module.
    const compilesToCommon =
      first && !isPackage && from.endsWith('.cts') && importExtension !== 'none';
    if (module === 'esm' && (commonjs || compilesToCommon)) {
      const local = whole?.local ?? this.name(`${camelCase(stemOf(from))}Module`);
      lines.push(`import ${local} from ${quote(path)};`);
      if (others.length > 0)
        unpacked.push(`const { ${others.map(unpack).join(', ')} } = ${local};`);
      return;
    }
    if (whole && module === 'esm') lines.push(`import ${whole.local} from ${quote(path)};`);
    else if (whole) lines.push(`import ${whole.local} = require(${quote(path)});`);
    if (first) lines.push(`import ${first.local} from ${quote(path)};`);
    const named = others
      .filter((binding) => binding !== first)
      .map(({ source, local }) =>
        source.export === local ? local : `${propertyKey(source.export)} as ${local}`,
      );
    if (named.length > 0) lines.push(namedImport(named.sort(), path, this.dialect));
  }
}

function asIdentifier(wish: string): string {
  return isIdentifier(wish) ? wish : camelCase(wish).replace(/^(?=\P{L}|$)/u, '_');
}

function unpack({ source, local }: Binding): string {
  return source.export === local ? local : `${propertyKey(source.export)}: ${local}`;
}

function requireLines(path: string, bindings: Binding[]): string[] {
  const required = `require(${quote(path)})`;
  const lines: string[] = [];
  const named: string[] = [];
  for (const binding of bindings) {
    const { source, local } = binding;
    if (source.export === '*') lines.push(`const ${local} = ${required};`);
    else if (source.export === 'default' && source.package)
      lines.push(`const ${local} = ${required}.default ?? ${required};`);
    else named.push(unpack(binding));
  }
  return named.length > 0
    ? [...lines, `const { ${named.sort().join(', ')} } = ${required};`]
    : lines;
}

export function wholeImport(name: string, path: string, dialect: Dialect): string {
  return usesRequire(dialect)
    ? `const ${name} = require(${quote(path)});`
    : `import ${name} from ${quote(path)};`;
}

/** Each name is spelled as in an `import`: `a`, `a as b` or `type A`. */
export function namedImport(names: readonly string[], path: string, dialect: Dialect): string {
  const onlyTypes = names.every((name) => name.startsWith('type '));
  const items = onlyTypes ? names.map((name) => name.slice(5)) : names;
  const statement = (list: string): string =>
    usesRequire(dialect)
      ? `const {${list.replaceAll(' as ', ': ')}} = require(${quote(path)});`
      : `import ${onlyTypes ? 'type ' : ''}{${list}} from ${quote(path)};`;
  const line = statement(` ${items.join(', ')} `);
  if (line.length <= (items.length < 4 ? 120 : 100) || items.length < 2) return line;
  // Filled like a paragraph, so that imports do not outnumber routes.
  return statement(`\n${`${items.join(', ')}, `.replace(/(.{1,97},) /g, '  $1\n')}`);
}
