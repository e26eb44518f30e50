import { isIdentifier } from '../../emit/code/literals.js';
import { camelCase, stemOf } from '../../text/words.js';
import type { Binding } from '../code/bindings.js';
import type { SourceFile } from '../code/source-file.js';
import { excerptOf, placeText, Refusal } from '../planning/old-app.js';
import type { Findings, Term, Value } from '../reading/model.js';
import { importBehind, memberValue, pathOf } from '../reading/values.js';
import type { ConvertedFile } from '../rewriting/converted-file.js';

/** An export that a tag names. What it is called there is settled by the file that holds the tag. */
export interface Name {
  preferredName: string;
  exported: string;
  /** A file of the project, or a specifier as `source` wrote it. */
  from: { source: SourceFile; specifier?: string };
  /** Absent where `members` lead on from it. */
  value?: Value;
  members: string[];
  /** A function among arguments, which a tag would take for a word. */
  isLink?: boolean;
}

/** A middleware as a tag has it: code, quoted text and names. */
export type Spelled = (string | { text: string } | Name)[];

/** The files that tags can take names from. */
export interface Origins {
  findings: Findings;
  /** Throws a Refusal where a file keeps routes or is the entry. `what` is what it would have to export. */
  converted(source: SourceFile, what: string): ConvertedFile;
  /** The generated files cannot import it, since it imports them. */
  isEntry(source: SourceFile): boolean;
}

/** Thrown where a tag's grammar cannot hold an expression. */
class TooRich extends Error {}

/** The name under which a file exports one of its values, where it does and others may import it. */
export function exportNameOf(
  source: SourceFile,
  binding: Binding,
  origins: Origins,
): string | undefined {
  const { modules, values } = origins.findings;
  if (origins.isEntry(source)) return undefined;
  const all = memberValue(modules.get(source.file)!, 'exports');
  const value = values.get(binding);
  if (all === value) return 'default';
  return all.kind === 'object'
    ? [...all.members].find(([, member]) => member.value === value)?.[0]
    : undefined;
}

function joined(parts: Spelled[], open: string, close: string): Spelled {
  return [open, ...parts.flatMap((part, index) => (index > 0 ? [', ', ...part] : part)), close];
}

/** Writes middleware for tags. */
export class Speller {
  constructor(private readonly origins: Origins) {}

  /** Throws a Refusal for what a tag cannot hold. */
  middleware(term: Term): Spelled {
    try {
      return this.#reference(term);
    } catch (error) {
      if (!(error instanceof TooRich)) throw error;
      throw new Refusal(
        `A tag cannot hold ${excerptOf(term)} at ${placeText(term)}. Export it under a name from a middleware file`,
      );
    }
  }

  /** A name, and the members and calls that follow it. */
  #reference(term: Term): Spelled {
    const { form } = term;
    if (form?.kind === 'call')
      return [
        ...this.#reference(form.callee),
        ...joined(
          form.args.map((arg) => this.#argument(arg)),
          '(',
          ')',
        ),
      ];
    if (form?.kind === 'member') {
      if (!/^[A-Za-z_$][\w$]*$/.test(form.name)) throw new TooRich();
      const before = this.#reference(form.of);
      const [only] = before;
      if (before.length > 1) return [...before, `.${form.name}`];
      const name = only as Name;
      return [{ ...name, members: [...name.members, form.name] }];
    }
    if (form?.kind === 'import' || form?.kind === 'name')
      return this.#name(term, form.kind === 'name' ? form : undefined);
    throw new TooRich();
  }

  #name(term: Term, named?: { binding: Binding; held: Term }): Spelled {
    const { source, value } = term;
    const imported = importBehind(term);
    if (imported) {
      const { site, form, members } = imported;
      // A package's namespace is not what its default import gives.
      if (form.isNamespace && pathOf(value) !== undefined) throw new TooRich();
      const [first, ...rest] = members;
      const isWhole = form.name === '*';
      const exported = isWhole ? (first ?? (form.isNamespace ? '*' : 'default')) : form.name;
      const more = isWhole ? rest : members;
      const own =
        exported === 'default' || exported === '*' ? camelCase(stemOf(form.specifier)) : exported;
      const preferredName = more.length > 0 ? own : (named?.binding.name ?? own);
      const from = { source: site.source, specifier: form.specifier };
      if (!isIdentifier(exported) && !/^(?:default|\*)$/.test(exported)) throw new TooRich();
      const whole = more.length > 0 ? undefined : value;
      return [{ preferredName, exported, from, members: more, value: whole }];
    }
    const { binding } = named!;
    const exported = exportNameOf(source, binding, this.origins);
    const { name } = binding;
    if (exported === undefined) this.origins.converted(source, name).share(binding);
    return [
      { preferredName: name, exported: exported ?? name, from: { source }, value, members: [] },
    ];
  }

  #argument(term: Term): Spelled {
    const { form, value, node, source } = term;
    const each = (terms: Term[]): Spelled[] => terms.map((it) => this.#argument(it));
    if (form?.kind === 'list') return joined(each(form.items), '[', ']');
    if (form?.kind === 'spread') return ['...', ...this.#reference(form.of)];
    if (form?.kind === 'map') {
      const entries = form.entries.map(([key, item]): Spelled => [
        /^[A-Za-z_$][\w$]*$/.test(key) ? key : this.#text(key),
        ': ',
        ...this.#argument(item),
      ]);
      return entries.length > 0 ? joined(entries, '{ ', ' }') : ['{}'];
    }
    if (value.kind === 'regex' && !form) {
      if (/\*\/|@|^\/[\w.:~{}-]+\/$/.test(source.textOf(node))) throw new TooRich();
      return [source.textOf(node)];
    }
    if (
      form?.kind === 'arithmetic' &&
      value.kind === 'primitive' &&
      typeof value.value === 'number'
    ) {
      const operand = (it: Term, isLeft: boolean): Spelled => {
        const isPlain =
          it.form?.kind !== 'arithmetic' ||
          (isLeft && it.form.operator === form.operator && form.operator !== '**');
        return isPlain ? this.#argument(it) : ['(', ...this.#argument(it), ')'];
      };
      return [...operand(form.left, true), ` ${form.operator} `, ...operand(form.right, false)];
    }
    // A constant of the router's file stands as its value, which spares that file an export.
    const isLocal =
      form?.kind === 'name' &&
      !importBehind(term) &&
      !form.binding.isReassigned &&
      exportNameOf(source, form.binding, this.origins) === undefined;
    if (value.kind === 'primitive' && (!form || isLocal || form.kind === 'arithmetic'))
      return [typeof value.value === 'string' ? this.#text(value.value) : String(value.value)];
    const spelled = this.#reference(term);
    const [name] = spelled as [Name];
    const isBare =
      spelled.length === 1 &&
      (value.kind === 'function' ||
        (value.kind === 'call' && value.args.some(({ kind }) => kind === 'function')));
    return isBare ? [{ ...name, isLink: true }] : spelled;
  }

  #text(text: string): { text: string } {
    // In a tag a backslash is literal, and a line cannot be broken.
    if (/\\|\*\/|[\p{Cc}\u2028\u2029]|(?:^|\s)@|'.*"|".*'/u.test(text)) throw new TooRich();
    return { text };
  }
}
