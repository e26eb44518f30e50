import { adviceOf, InputError } from '../../base/errors.js';
import type { Expression, Reference, Suffix } from '../../model/expression.js';
import type { Place } from '../../model/problem.js';
import type { Parameter } from '../../model/source.js';
import { descend } from '../../symbols/values.js';
import {
  parseArguments,
  shorthandEntry,
  type Name,
  type Word,
  type Written,
  type WrittenLeaf,
} from '../../tags/syntax/code.js';
import { suggest } from '../../text/suggest.js';
import type { Context } from '../context.js';
import type { NameLookup, Origin } from './name-lookup.js';
import { namesakeOf } from './namesakes.js';
import { nameInScope, type Importable } from './scope-names.js';
import {
  ambiguityOf,
  doubtAbout,
  isSurelyCode,
  namesAmongOperators,
  TOO_MUCH,
  type Remark,
} from './text-or-code.js';

/** Where arguments were written. `origin.file` is the file whose names they may use. */
export interface TagLocation {
  origin: Origin;
  place: Place;
}

/** Thrown where an unquoted argument turns out to be text and not code. `#word` catches it. */
class IsText extends Error {
  constructor(readonly remark?: Remark) {
    super();
  }
}

/** Decides which unquoted values in a tag's arguments are code, and resolves the names in those. */
export class References {
  constructor(
    private readonly lookup: NameLookup,
    private readonly context: Context,
  ) {}

  /**
   * Resolves the arguments in the calls after a name. `parameters` are those of the called
   * function, where it can be read.
   */
  suffixes(
    written: readonly Suffix<WrittenLeaf>[],
    site: TagLocation,
    parameters: readonly Parameter[] = [],
  ): Suffix<Reference>[] {
    const rest = parameters.find((parameter) => parameter.rest !== undefined);
    return written.map((suffix, at) => {
      if (!('args' in suffix)) return suffix;
      const args = suffix.args.map((arg, index) =>
        arg.kind === 'word' && at === 0
          ? this.#word(arg, site, parameters[index] ?? rest)
          : this.resolve(arg, site),
      );
      return { args };
    });
  }

  /** Throws an InputError for a reference that cannot work. */
  resolve(written: Written, site: TagLocation): Expression {
    const resolve = (each: Written): Expression => this.resolve(each, site);
    switch (written.kind) {
      case 'word':
        return this.#word(written, site);
      case 'name':
        return this.#chain(written, [], site);
      case 'chain':
        return this.#chain(written.head as Name, written.suffixes, site);
      case 'shorthand': {
        const items = written.words.map(resolve);
        if (items.every(({ kind }) => kind === 'value')) return { kind: 'list', items };
        return resolve({ kind: 'map', entries: written.words.map(shorthandEntry) });
      }
      case 'list':
        return { kind: 'list', items: written.items.map(resolve) };
      case 'map':
        return { kind: 'map', entries: written.entries.map(([key, item]) => [key, resolve(item)]) };
      case 'spread':
        return { kind: 'spread', of: resolve(written.of) };
      case 'arithmetic':
        return { ...written, operands: written.operands.map(resolve) };
      default:
        return written;
    }
  }

  /** Resolves `a` in `a.b.c`. Throws if it, or one of the members, does not exist. */
  linked(name: string, path: { member: string }[], site: TagLocation): Reference {
    const found = this.#chain({ kind: 'name', name, isLink: true }, path, site);
    return (found.kind === 'chain' ? found.head : found) as Reference;
  }

  #word(word: Word, site: TagLocation, parameter?: Parameter): Expression {
    const { text, code } = word;
    let remark = ambiguityOf(word);
    if (parameter && this.lookup.isSource(site.origin))
      remark ??= namesakeOf(word, parameter, site.origin.file, this.context.sources);
    if (!code && !remark && this.#areReferences(namesAmongOperators(text), site)) remark = TOO_MUCH;
    if (code && !remark) {
      try {
        return this.resolve(code, site);
      } catch (error) {
        if (!(error instanceof IsText)) throw error;
        remark = error.remark ?? doubtAbout(word, parameter);
        if (isSurelyCode(word) && remark) remark = { ...remark, level: 'error' };
      }
    }
    if (remark?.level === 'error')
      throw new InputError('unknown-reference', `${text} ${remark.reason}.`, remark);
    if (remark?.level) {
      const message = `${text} is passed as text, since it ${remark.reason}.`;
      const hint = `${remark.hint} If the text is meant, put it in quotes.`;
      this.context.problems[remark.level]('text-argument', site.place, message, {
        ...remark,
        hint,
      });
    }
    return { kind: 'value', value: text };
  }

  /** Whether each of these would be a reference if it stood alone. */
  #areReferences(names: string[], site: TagLocation): boolean {
    try {
      const codes = names.map((name) => (parseArguments(name)[0] as Partial<Word>).code);
      return codes.length > 0 && codes.every((code) => code && this.resolve(code, site));
    } catch (error) {
      if (error instanceof IsText || error instanceof InputError) return false;
      throw error;
    }
  }

  #chain(head: Name, suffixes: Suffix<WrittenLeaf>[], site: TagLocation): Expression {
    const { name, isLink } = head;
    const found = this.#find(head, suffixes.length > 0, site);
    const call = suffixes.findIndex((suffix) => 'args' in suffix);
    const path = suffixes
      .slice(0, call < 0 ? undefined : call)
      .map((suffix) => (suffix as { member: string }).member);
    const { value, used, missing } = descend(this.context.sources, found.value, path);
    if (missing) {
      const member = path[missing.index]!;
      const advice = adviceOf(suggest(member, missing.known));
      throw new InputError(
        'unknown-reference',
        `${[name, ...path.slice(0, missing.index)].join('.')} has no member "${member}".`,
        { ...advice, hint: `${advice.hint} If the text is meant, put it in quotes.` },
      );
    }

    const declaration = value?.declaration;
    const isType = declaration?.kind === 'type' && !declaration.keys;
    if (isType && (isLink || suffixes.length > 0)) {
      throw new InputError(
        'unknown-reference',
        `${[name, ...path.slice(0, used)].join('.')} is a type, which does not exist at run time.`,
        'Name a value. If the text is meant, put it in quotes.',
      );
    }
    const isHandler = (): boolean =>
      declaration?.parameters !== undefined &&
      this.lookup.isHandler({ file: value!.file, declaration });
    // A function may have members, but `users.read` beside the handler `users` is a word.
    if (!isLink && (suffixes.length === 0 || (call < 0 && used === 0 && isHandler()))) {
      const isFunction =
        declaration?.parameters !== undefined && (!declaration.wrapped || isHandler());
      const what = isFunction ? 'a function' : isType || found.mayBeType ? 'a type' : undefined;
      const hint = isType
        ? 'Name a value.'
        : `To pass it, write {@link ${[name, ...path].join('.')}}.`;
      if (what) throw new IsText({ level: 'note', reason: `names ${what}`, hint });
    }

    const { import: source } = found;
    const own = found.value?.declaration;
    const id = found.value
      ? `${found.value.file}#${own ? own.name || 'default' : '*'}`
      : `${source.from}#${source.export}`;
    const reference: Reference = { kind: 'reference', import: source, id };
    return suffixes.length === 0
      ? reference
      : { kind: 'chain', head: reference, suffixes: this.suffixes(suffixes, site) };
  }

  #find({ name, isLink }: Name, hasSuffixes: boolean, { origin }: TagLocation): Importable {
    const { sources } = this.context;
    const inScope = this.lookup.isSource(origin) && nameInScope(sources, origin.file, name);
    if (typeof inScope === 'object')
      return { ...inScope, import: this.lookup.inOutput(inScope.import, inScope.value, origin) };

    const named = isLink && !inScope ? this.lookup.find(name, origin) : undefined;
    if (named) return { import: named.import, value: named.declared };
    const remark: Remark | undefined = inScope
      ? { level: 'warn', reason: `uses ${name}, which is not exported`, hint: `Export ${name}.` }
      : this.#lostImport(name, hasSuffixes, origin);
    if (!isLink) throw new IsText(remark);
    throw new InputError(
      'unknown-reference',
      inScope ? `${name} is not exported.` : `${name} names nothing that can be imported.`,
      inScope
        ? `Export ${name}.`
        : {
            hint: 'Import it in this file, or export it from there.',
            fixes: [{ kind: 'import', name }],
          },
    );
  }

  /** An editor's "organize imports" removes an import that only a comment uses, and leaves the word. */
  #lostImport(name: string, hasSuffixes: boolean, origin: Origin): Remark | undefined {
    const { sources, middlewareExports } = this.context;
    const named = hasSuffixes ? middlewareExports.get(name)?.[0] : undefined;
    const isData = named && !named.declared?.declaration.parameters;
    // `posts.edit` is a usual way to name a right, whatever is exported as `posts`.
    const isLone = !hasSuffixes && this.lookup.isSource(origin);
    const file = isData ? named.import.from : isLone ? sources.exporterOf(name) : undefined;
    if (file === undefined) return undefined;
    return {
      level: 'warn',
      reason: `uses ${name}, which this file does not import`,
      hint: `Import it from ${file}, ${isLone ? 'and' : 'or'} write {@link ${name}}${isLone ? ', so that editors keep the import' : ''}.`,
      fixes: [{ kind: 'import', name }],
    };
  }
}
