import { groupBy, remember } from '../../base/collections.js';
import type { Dialect } from '../../emit/code/dialect.js';
import { camelCase, capitalize, numbered, stemOf } from '../../text/words.js';
import type { Binding } from '../code/bindings.js';
import type { Workspace } from '../code/workspace.js';
import type { Findings, Value } from '../reading/model.js';
import { memberValue } from '../reading/values.js';
import { ConvertedFile, isImport } from '../rewriting/converted-file.js';
import type { Draft } from '../rewriting/drafts.js';
import { keyOf } from '../traits/identity.js';
import type { Name, Spelled } from './spelling.js';

type Meaning = Value | ConvertedFile | 'other' | undefined;

/** What decides the meaning of a name in a tag, outside the tag's own file. */
export interface NameContext {
  findings: Findings;
  workspace: Workspace;
  dialect: Dialect;
  /** The file that will hold a name's export. */
  fileOf(from: Name['from']): string;
  /** The names that a file will export on top of its old ones. */
  addedTo(file: string): string[];
  /** What a middleware's name means without an import: one export, or `other`. */
  globally(name: string): Meaning;
}

/** The names in the tags of one file. They are imported with JSDoc's `@import`, which loads nothing. */
export class Names {
  readonly #imports = new Map<string, { local: string; exported: string; specifier: string }>();
  readonly #declared: Map<string, Binding>;
  readonly #exported: Set<string>;

  constructor(
    private readonly draft: Draft,
    private readonly around: NameContext,
  ) {
    const { source } = draft;
    const top = [...source.bindings.values()].filter(
      (it) => it.scope.type === 'Program' && draft.keeps(it),
    );
    this.#declared = new Map(top.map((binding) => [binding.name, binding]));
    const all = memberValue(around.findings.modules.get(source.file)!, 'exports');
    this.#exported = new Set([
      ...(all.kind === 'object' ? all.members.keys() : []),
      ...around.addedTo(draft.file),
    ]);
  }

  code(spelled: Spelled): string {
    const parts = spelled.map((part, index) => {
      if (typeof part === 'string') return part;
      if ('text' in part) {
        const quote = [this.draft.source.quote, "'", '"'].find((it) => !part.text.includes(it));
        return `${quote}${part.text}${quote}`;
      }
      const path = this.#pathTo(part, index === 0).join('.');
      return part.isLink && !path.includes('.') ? `{@link ${path}}` : path;
    });
    return parts.join('');
  }

  importLines(): string[] {
    return [...groupBy(this.#imports.values(), ({ specifier }) => specifier)].flatMap(
      ([specifier, names]) => {
        const isWhole = ({ exported }: (typeof names)[0]): boolean =>
          exported === 'default' || exported === '*';
        const named = names
          .filter((it) => !isWhole(it))
          .map(({ local, exported }) => (local === exported ? local : `${exported} as ${local}`));
        const whole = names
          .filter(isWhole)
          .map(({ local, exported }) => (exported === '*' ? `* as ${local}` : local));
        const clauses = [...whole, ...(named.length > 0 ? [`{ ${named.join(', ')} }`] : [])];
        return clauses.map((clause) => `@import ${clause} from ${this.draft.quoted(specifier)}`);
      },
    );
  }

  /** `isHead` is for the middleware's own name, which is looked for among all middleware first. */
  #pathTo(name: Name, isHead: boolean): string[] {
    const { draft, around } = this;
    const { from, exported, members, preferredName, value } = name;
    const written = 'specifier' in from ? from.specifier : undefined;
    const target =
      written === undefined
        ? { file: around.fileOf(from) }
        : around.workspace.resolve(from.source.file, written);
    const file = typeof target === 'object' ? target.file : undefined;
    if (file === draft.file) {
      if (exported !== 'default' && exported !== '*') return [exported, ...members];
      if (this.#exported.has(members[0] ?? '')) return members;
    }

    const meaning = (local: string): Meaning => (isHead ? around.globally(local) : undefined);
    const isIt = (other: Meaning): boolean =>
      other instanceof ConvertedFile
        ? other === from
        : typeof other === 'object' && !!value && keyOf(other) === keyOf(value);
    const isClear = (local: string): boolean =>
      !this.#exported.has(local) && (meaning(local) === undefined || isIt(meaning(local)));
    const own = this.#declared.get(preferredName);
    const isImported = own && isImport(own) && isIt(around.findings.values.get(own));
    if (isClear(preferredName) && (isImported || (isIt(meaning(preferredName)) && !own)))
      return [preferredName, ...members];

    const specifier =
      written === undefined
        ? draft.specifierOf(file!, around.dialect)
        : draft.rebased(written, from.source.file);
    const isFree = (local: string): boolean =>
      isClear(local) &&
      !this.#declared.has(local) &&
      ![...this.#imports.values()].some((it) => it.local === local);
    const known = this.#imports.get(`${specifier}#${exported}`);
    const key = `${specifier}#${exported}${known && !isClear(known.local) ? ' as head' : ''}`;
    const { local } = remember(this.#imports, key, () => {
      const longer =
        camelCase(stemOf(specifier).split('.')[0]!).replace(/^\d+/, '') + capitalize(preferredName);
      const found = [
        preferredName,
        longer.toLowerCase() === (preferredName + preferredName).toLowerCase()
          ? `${preferredName}Middleware`
          : longer,
      ].find(isFree);
      return { local: found ?? numbered(preferredName, isFree), exported, specifier };
    });
    return [local, ...members];
  }
}
