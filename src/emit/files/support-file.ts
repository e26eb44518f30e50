import { readFileSync } from 'node:fs';
import { groupBy, remember } from '../../base/collections.js';
import { commonExports, usesRequire, type Dialect } from '../code/dialect.js';
import { namedImport } from '../code/imports.js';
import { quote } from '../code/literals.js';

/** One top-level declaration or import of the code in templates/, as scripts/support-pieces.js cuts it. */
interface Piece {
  name: string;
  comment?: string;
  ts?: { code: string; uses: string[] };
  /** Absent for a type. */
  js?: { code: string; uses: string[] };
  import?: { from: string; export: string; type?: boolean };
  /** Each target has to provide it. */
  required?: true;
}

const folders = new Map<string, Piece[]>();

function piecesIn(folder: string): Piece[] {
  return remember(
    folders,
    folder,
    () =>
      JSON.parse(
        readFileSync(new URL(`./support/${folder}.json`, import.meta.url), 'utf8'),
      ) as Piece[],
  );
}

const DECLARED =
  /^(?:export\s+)?(?:async\s+)?(?:function|const|let|class|type|interface)\s+([\w$]+)/gm;

/** The support code of one target, from which each project gets what its routes use. */
export class Support {
  readonly #pieces = new Map<string, Piece>();
  /** The names that a user's own support code declares. */
  readonly #own: Set<string>;

  /** A later folder's declarations replace an earlier one's, and those of `custom` replace all. */
  constructor(
    folderNames: readonly string[],
    private readonly custom = '',
  ) {
    // The target's own code comes first in the file.
    for (const folder of folderNames.toReversed()) {
      for (const piece of piecesIn(folder))
        if (!this.#pieces.has(piece.name)) this.#pieces.set(piece.name, piece);
    }
    this.#own = new Set([...custom.matchAll(DECLARED)].map(([, name]) => name!));
  }

  /** Adds to the type of the verbs that routers have. Only a project that uses a rare one pays for it. */
  addVerbs(methods: readonly string[]): void {
    const piece = this.#pieces.get('Verb')!;
    const more = methods.map((method) => ` | ${quote(method.toLowerCase())}`).join('');
    const code = piece.ts!.code.replace(/;$/, `${more};`);
    this.#pieces.set('Verb', { ...piece, ts: { code, uses: [] } });
  }

  #closure(roots: Iterable<string>, lang: Dialect['lang']): Set<string> {
    const needed = new Set(roots);
    for (const name of needed) {
      if (!this.#own.has(name))
        for (const used of this.#pieces.get(name)?.[lang]?.uses ?? []) needed.add(used);
    }
    return needed;
  }

  /** What a helper needs that the target does not provide. */
  missingFor(helper: string): string[] {
    return [...this.#closure([helper], 'js')].filter(
      (name) => this.#pieces.get(name)?.required && !this.#own.has(name),
    );
  }

  /** The declarations of `names` and all that they use, with only `exported` exported. */
  declarations(
    names: Iterable<string>,
    exported: ReadonlySet<string>,
    dialect: Dialect,
  ): { imports: string[]; blocks: string[] } {
    const { lang } = dialect;
    const usedByCustom =
      this.custom.match(/(?<![.\w$])[A-Za-z_$][\w$]*(?=[(<])|(?<=[:<] ?|extends )[A-Z]\w*/g) ?? [];
    const needed = this.#closure([...names, ...usedByCustom], lang);
    const pieces = [...this.#pieces.values()].filter(
      ({ name }) => needed.has(name) && !this.#own.has(name),
    );

    const imports = [
      ...groupBy(
        pieces.filter((piece) => piece.import),
        (piece) => piece.import!.from,
      ),
    ].flatMap(([from, group]) => {
      const whole = group.find((piece) => piece.import!.export === 'default');
      const as = usesRequire(dialect) ? ':' : ' as';
      const named = group
        .filter((piece) => piece !== whole)
        .map(
          ({ name, import: source }) =>
            `${source!.type ? 'type ' : ''}${source!.export === name ? name : `${source!.export}${as} ${name}`}`,
        );
      const lines = named.length > 0 ? [namedImport(named, from, dialect)] : [];
      if (whole)
        lines.unshift(
          usesRequire(dialect)
            ? `const ${whole.name} = require(${quote(from)});`
            : `import ${whole.name} from ${quote(from)};`,
        );
      return lines;
    });
    const blocks = pieces.flatMap(({ name, comment, [lang]: form }) => {
      const keyword = exported.has(name) && !usesRequire(dialect) ? 'export ' : '';
      return form ? `${comment ? `${comment}\n` : ''}${keyword}${form.code}` : [];
    });
    return { imports, blocks };
  }

  /** The support file. `values` and `types` are what the other generated files import from it. */
  render(values: ReadonlySet<string>, types: ReadonlySet<string>, dialect: Dialect): string {
    const exported = new Set([...values, ...types]);
    const { imports, blocks } = this.declarations(exported, exported, dialect);
    const custom = this.custom
      .replace(/^export\s+(?=(?:async|function|const|let|class|type|interface)\s)/gm, '')
      .trim();
    const ownExports = [...exported]
      .filter((name) => this.#own.has(name))
      .map((name) => (values.has(name) ? name : `type ${name}`));
    const tail =
      ownExports.length > 0 && !usesRequire(dialect) ? `export { ${ownExports.join(', ')} };` : '';
    return `${[imports.join('\n'), custom, ...blocks, tail].filter(Boolean).join('\n\n')}\n${commonExports(dialect, [...values].sort())}`;
  }
}
