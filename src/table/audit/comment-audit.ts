import type { Route } from '../../model/route.js';
import type { Declaration, Doc, Member, SourceModule } from '../../model/source.js';
import type { TagSubject } from '../../tags/tag.js';
import type { Context } from '../context.js';
import type { CommentReadings } from '../layers/comment-readings.js';
import type { DraftedController } from '../layers/drafting.js';
import type { DocSet } from '../layers/handlers.js';
import type { MiddlewareResolver } from '../wiring/middleware.js';
import { isForeignDecorator } from './leftovers/decorators.js';
import { noteLostConstraints } from './lost-constraints.js';
import { lostGuards } from './lost-guards.js';
import {
  inProse,
  inWrongComment,
  unattached,
  unknownTags,
  type MisplacedTag,
} from './misplaced-tags.js';
import { checkAuthTags } from './open-routes.js';

/** Why a comment's tags take no effect, and the fix. Undefined where they need no report. */
type Why = [reason: string, hint: string] | undefined;

/** Goes through every comment of one file, so that no tag is dropped silently. */
export class Audit {
  readonly #used = new Set<Doc>();
  #hasRoutes = false;

  constructor(
    private readonly readings: CommentReadings,
    private readonly middleware: MiddlewareResolver,
    private readonly context: Context,
  ) {}

  /**
   * Checks the comments from which `routes` were made. `routes` is empty for a listener or a
   * finder.
   */
  used(
    sets: readonly DocSet[],
    kind: TagSubject['kind'],
    source: DraftedController,
    routes: readonly Route[],
  ): void {
    const { context } = this;
    const onRoute = routes.length > 0;
    this.#hasRoutes = true;
    for (const set of sets) {
      for (const doc of set.docs) {
        this.#used.add(doc);
        const reading = this.readings.read(doc, set, kind);
        const { uses, others, mentions } = reading;
        // A parent class's comments are reported as unused in its own file, unless a subclass marks
        // them as used here.
        if (set.file !== context.sources.current) {
          for (const { place } of [...uses, ...others, ...mentions])
            context.problems.expect(place, 'comment', true);
        }
        const hasNothingToReport =
          others.length + mentions.length === 0 &&
          !doc.style &&
          !uses.some(({ trailing, args }) => trailing ?? args?.text.includes(','));
        if (hasNothingToReport) continue;
        const isMiddleware = (word: string): boolean =>
          this.middleware.knows(word, { file: set.file, source }) &&
          !isForeignDecorator(context.sources, set.file, word);
        const unknown = unknownTags(reading, 'route', context);
        const misplaced =
          doc.style === 'plain'
            ? inWrongComment(reading, onRoute)
            : [
                ...inProse(reading, onRoute),
                ...unknown,
                ...(unknown.some(({ severity }) => severity === 'error')
                  ? []
                  : lostGuards(reading, routes, isMiddleware, context)),
              ];
        for (const stray of misplaced) context.problems.add(stray);
        if (onRoute && kind === 'function') noteLostConstraints(reading, context.problems);
        if (misplaced.length === 0) checkAuthTags(reading, routes, context);
      }
    }
  }

  /** Checks the comments of the file that no route has used. Call it last. */
  rest(file: string, module: SourceModule): void {
    const header = this.readings.header(file, module);
    this.#unused({ file, name: '', docs: header }, 'class', false, undefined);
    this.#loose(file, module);
    for (const declaration of module.declarations) {
      const { name, members = [], exports, docs, kind } = declaration;
      const isExported = exports.length > 0;
      const own = header.length > 0 ? docs.filter((doc) => !header.includes(doc)) : docs;
      const isFunction = kind === 'function' || kind === 'value';
      this.#unused(
        { file, name, docs: own },
        isFunction ? 'function' : 'class',
        isExported,
        this.#whyUnused(declaration, isFunction),
      );
      for (const member of members) {
        if (member.docs.every((doc) => this.#used.has(doc))) continue;
        this.#unused(
          { file, name: member.name, docs: member.docs },
          'function',
          isExported && !member.hidden,
          whyMemberUnused(member, declaration),
        );
      }
    }
  }

  /** Checks the file of a parent class, which may be outside `--path`. */
  ancestors(file: string, module: SourceModule): void {
    this.#loose(file, module);
    for (const declaration of module.declarations) {
      for (const member of declaration.members?.filter(({ hidden }) => hidden) ?? []) {
        this.#unused(
          { file, name: member.name, docs: member.docs },
          'function',
          false,
          whyMemberUnused(member, declaration),
        );
      }
    }
  }

  #loose(file: string, { loose }: SourceModule): void {
    const hint =
      'Put the comment directly above an exported function, an exported class or a public method.';
    this.#unused({ file, name: '', docs: loose }, 'function', false, [
      'is attached to nothing that can be a handler',
      hint,
    ]);
  }

  #whyUnused({ name, exports, abstract }: Declaration, isFunction: boolean): Why {
    if (abstract) return undefined;
    if (exports.length === 0)
      return [`stands on ${name}, which is not exported`, `Export ${name}.`];
    if (isFunction)
      return [
        'stands on a function that has no route',
        'Add a route tag such as @get. For the whole file, move it above the imports.',
      ];
    return this.#hasRoutes
      ? [
          `stands on ${name}, which has no routes`,
          'For the other routes of this file, move it above the imports.',
        ]
      : undefined;
  }

  /**
   * Reports the tags in comments that no route used. `isCandidate` says that their declaration
   * could be a handler or a controller.
   */
  #unused(set: DocSet, kind: TagSubject['kind'], isCandidate: boolean, why: Why): void {
    const position = !isCandidate ? 'aside' : this.#hasRoutes ? 'beside routes' : 'alone';
    for (const doc of set.docs) {
      if (this.#used.has(doc) || !/[@＠]/.test(doc.text)) continue;
      const reading = this.readings.read(doc, set, kind);
      const misplaced: MisplacedTag[] = [];
      if (isCandidate)
        misplaced.push(...(doc.style ? inWrongComment(reading, false) : inProse(reading, false)));
      if (!doc.style)
        misplaced.push(
          ...unknownTags(reading, position, this.context),
          ...(why ? unattached(reading, ...why) : []),
        );
      for (const stray of misplaced)
        this.context.problems.expect(stray, 'comment', false, () => stray);
    }
  }
}

function whyMemberUnused(member: Member, owner: Declaration): Why {
  if (member.hidden) return [`stands on ${member.name}, which is not public`, 'Make it public.'];
  if (owner.abstract) return undefined;
  if (member.static && owner.exports.length === 0)
    return [
      `stands on a static method of ${owner.name}, which is not exported`,
      `Export ${owner.name}.`,
    ];
  if (owner.exports.length === 0)
    return [`stands in ${owner.name}, which is not exported`, `Export ${owner.name}.`];
  return ['stands on a method that has no route', 'Add a route tag such as @get, or remove it.'];
}
