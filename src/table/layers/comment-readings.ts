import { emptyLayer, type Layer } from '../../model/layer.js';
import type { Declaration, Doc, SourceModule } from '../../model/source.js';
import { applyTags } from '../../tags/apply.js';
import type { Visitor } from '../../tags/draft.js';
import { readComment } from '../../tags/syntax/comment.js';
import { readIni } from '../../tags/syntax/ini.js';
import type { Reading, TagUse } from '../../tags/syntax/reading.js';
import type { TagSubject } from '../../tags/tag.js';
import type { Context } from '../context.js';
import type { DocSet } from './handlers.js';

function removesMiddleware({ tag, args }: TagUse): boolean {
  return (
    tag.name === 'withoutMiddleware' ||
    args?.mode === 'remove' ||
    args?.named.withoutMiddleware !== undefined
  );
}

function firstSentenceOf(prose: string): string {
  const paragraphEnd = prose.indexOf('\n\n');
  let text = paragraphEnd < 0 ? prose : prose.slice(0, paragraphEnd);
  const end = /[.!?](?=\s)(?<!\b(?:e\.g|i\.e|etc|vs)\.)|。/.exec(text);
  if (end) text = text.slice(0, end.index + 1);
  return /[\n\\]/.test(text) ? text.replaceAll('\n', ' ').replaceAll('*\\/', '*/') : text;
}

/** Reads comments and applies their tags, each comment being read once. */
export class CommentReadings {
  readonly #readings = new Map<Doc, Reading>();

  constructor(private readonly context: Context) {}

  read(doc: Doc, { file, name }: Omit<DocSet, 'docs'>, kind: TagSubject['kind']): Reading {
    let reading = this.#readings.get(doc);
    if (reading) return reading;
    const { registry, problems } = this.context;
    reading =
      doc.style === 'ini'
        ? readIni(doc, file, registry, problems)
        : readComment(doc, { kind, name, file }, registry);
    this.#readings.set(doc, reading);
    return reading;
  }

  /**
   * The layer that the tags in a set of comments make. Callbacks that tags register to run on each
   * handler are added to `visitors`.
   */
  layer(set: DocSet, kind: TagSubject['kind'], subjectName: string, visitors?: Visitor[]): Layer {
    const layer = emptyLayer({ file: set.file, line: set.docs[0]?.line ?? 1, column: 1 });
    if (set.prefix !== undefined)
      layer.edits.push({ field: 'prefix', mode: 'add', value: set.prefix, place: layer.place });
    for (const doc of set.docs) {
      if (doc.style === 'plain') continue;
      const reading = this.read(doc, set, kind);
      if (reading.uses.length === 0) continue;
      const wanted = applyTags(
        layer,
        reading,
        { kind, name: subjectName, file: set.file },
        this.context.problems,
      );
      visitors?.push(...wanted);
    }
    return layer;
  }

  firstSentence(sets: readonly DocSet[], kind: TagSubject['kind']): string | undefined {
    const prose = this.prose(sets, kind);
    return prose && firstSentenceOf(prose);
  }

  /** What stands before the tags in the last doc comment that has prose. */
  prose(sets: readonly DocSet[], kind: TagSubject['kind']): string | undefined {
    for (let index = sets.length - 1; index >= 0; index--) {
      const set = sets[index]!;
      const doc = set.docs.findLast((candidate) => !candidate.style);
      const intro = doc && this.read(doc, set, kind).intro.trim();
      if (intro) return intro;
    }
    return undefined;
  }

  /** The file's header comments, whose tags apply to all of its routes. */
  header(file: string, module: SourceModule): Doc[] {
    const first = module.declarations.find(({ kind }) => kind !== 'type');
    const lifted = first?.docs.filter((doc) => this.#isHeader(doc, file, first)) ?? [];
    return lifted.length > 0 ? [...module.header, ...lifted] : module.header;
  }

  /**
   * A comment above a file's first declaration could belong to the file or to the declaration. It
   * is the file's header if it makes no route, and either is set off by a blank line at the very
   * top or holds a tag that a function cannot have.
   */
  #isHeader(doc: Doc, file: string, first: Declaration): boolean {
    const holdsMembers = first.kind !== 'function' && first.kind !== 'value';
    if (doc.style || (holdsMembers && !(doc.first && doc.apart))) return false;
    const { uses } = this.read(
      doc,
      { file, name: first.name },
      holdsMembers ? 'class' : 'function',
    );
    // A tag that removes middleware is applied to the one declaration, since in a header it would
    // open every route in the file.
    if (uses.some(removesMiddleware)) return false;
    const forClassesOnly = uses.some(({ tag }) => tag.scope === 'class');
    const routes = uses.filter(({ tag }) => tag.kind === 'route');
    if (holdsMembers) return routes.every(({ args }) => args?.text === '');
    if (
      routes.some(
        ({ tag, args }) => tag.scope !== 'class' && (!forClassesOnly || args?.text !== ''),
      )
    )
      return false;
    return forClassesOnly || (doc.first === true && doc.apart === true);
  }
}
