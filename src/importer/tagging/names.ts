import { groupBy } from '../../base/collections.js';
import type { Dialect } from '../../emit/code/dialect.js';
import { capitalize } from '../../text/words.js';
import type { Binding } from '../code/bindings.js';
import { Refusal } from '../planning/old-app.js';
import type { AppProject } from '../project/app-project.js';
import type { Value } from '../reading/model.js';
import { memberValue } from '../reading/values.js';
import { isImport } from '../rewriting/converted-file.js';
import type { Draft } from '../rewriting/drafts.js';
import { keyOf } from '../traits/identity.js';
import type { Name, Spelled } from './spelling.js';

type Meaning = Value | 'other' | undefined;

/** The names in the tags of one file. They are imported with JSDoc's `@import`, which loads nothing. */
export class Names {
  readonly #imports = new Map<string, { exported: string; specifier: string }>();
  readonly #declared: Map<string, Binding>;
  readonly #exported: Set<string>;

  /** `added` are the names that the file exports only now. */
  constructor(
    private readonly draft: Draft,
    added: readonly string[],
    private readonly around: AppProject,
    private readonly dialect: Dialect,
  ) {
    const { source } = draft;
    const top = [...source.bindings.values()].filter(
      (it) => it.scope.type === 'Program' && draft.keeps(it),
    );
    this.#declared = new Map(top.map((binding) => [binding.name, binding]));
    const all = memberValue(around.old.findings.modules.get(source.file)!, 'exports');
    this.#exported = new Set([...(all.kind === 'object' ? all.members.keys() : []), ...added]);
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
    return [...groupBy(this.#imports, ([, { specifier }]) => specifier)].flatMap(
      ([from, names]) => {
        const clauses = names.map(([local, { exported }]) =>
          exported === 'default' || exported === local ? local : `${exported} as ${local}`,
        );
        const named = clauses.filter((_, at) => !/^(?:default|\*)$/.test(names[at]![1].exported));
        const whole = clauses.filter((clause) => !named.includes(clause));
        if (named.length > 0) whole.push(`{ ${named.join(', ')} }`);
        const lines = /^[\w$]+,\{/.test(whole.join()) ? [whole.join(', ')] : whole;
        return lines.map((clause) => `@import ${clause} from ${this.draft.quoted(from)}`);
      },
    );
  }

  /** `isHead` is for the middleware's own name, which is looked for among all middleware first. */
  #pathTo(name: Name, isHead: boolean): string[] {
    const { draft, around } = this;
    const { from, exported, members, preferredName, value } = name;
    const { source, specifier: written } = from;
    const target = written === undefined ? source : around.workspace.resolve(source.file, written);
    const file = typeof target === 'object' ? target.file : undefined;
    if (file === draft.file) {
      if (exported !== 'default' && exported !== '*') return [exported, ...members];
      if (this.#exported.has(members[0] ?? '')) return members;
    }

    const meaning = (local: string): Meaning =>
      isHead ? around.middlewareNamed(local) : undefined;
    const isIt = (other: Meaning): boolean =>
      typeof other === 'object' && !!value && keyOf(other) === keyOf(value);
    const isClear = (local: string): boolean =>
      !this.#exported.has(local) && (meaning(local) === undefined || isIt(meaning(local)));
    const own = this.#declared.get(preferredName);
    const isImported = own && isImport(own) && isIt(around.old.findings.values.get(own));
    if (isClear(preferredName) && (isImported || (isIt(meaning(preferredName)) && !own)))
      return [preferredName, ...members];

    const specifier =
      written === undefined
        ? draft.specifierOf(file!, this.dialect)
        : draft.rebased(written, source.file);
    const isFree = (local: string): boolean => {
      const known = this.#imports.get(local) ?? { exported, specifier };
      const isOther = known.exported !== exported || known.specifier !== specifier;
      return !isOther && !this.#declared.has(local) && isClear(local);
    };
    // A guard keeps its name. An argument may take a word from its file's, as in `loginValidation`.
    const word = capitalize(/[a-z]+(?=(?:\.[cm]?[jt]s)?$)/i.exec(specifier)?.[0] ?? '');
    const local = [preferredName, ...(isHead ? [] : [preferredName + word])].find(isFree);
    if (local === undefined)
      throw new Refusal(
        `Its tags need ${preferredName}, which means something else in ${draft.file}. Rename one of the two`,
      );
    this.#imports.set(local, { exported, specifier });
    return [local, ...members];
  }
}
