import type { Problems } from '../model/problem.js';
import type { Route } from '../model/route.js';
import type { Declaration, Doc, Member, SourceModule } from '../model/source.js';
import { suggest } from '../model/suggest.js';
import type { OtherTag, Reading, TagUse } from '../tags/reading.js';
import { namesOf } from '../tags/registry.js';
import type { Tag, TagSubject } from '../tags/tag.js';
import { isForeign, nearMiss } from '../tags/unknown.js';
import type { Context } from './context.js';
import type { DocSet, Documents } from './documents.js';
import type { DraftedController } from './drafting.js';
import type { MiddlewareResolver } from './middleware.js';

const CONNECTIVE = /^(?:and|then|also|plus|with|middlewares?|\d+)$/i;

const kindOf = (tag: Tag): string => tag.kind ?? 'guard';

/** Whether a tag, had it counted, would have limited who reaches a route. */
function wouldGuard({ tag, args }: Pick<TagUse, 'tag' | 'args'>): boolean {
  return kindOf(tag) === 'guard' || (args !== undefined && 'middleware' in args.named);
}

/** Reports what is written in comments but takes no effect, so that nothing is dropped silently. */
export class Audit {
  /** Comments whose tags took effect. */
  readonly #used = new Set<Doc>();
  readonly #filesWithRoutes = new Set<string>();
  readonly #problems: Problems;

  constructor(
    private readonly documents: Documents,
    private readonly middleware: MiddlewareResolver,
    private readonly context: Context,
  ) {
    this.#problems = context.problems;
  }

  /** Checks comments that speak for `routes`, or for listeners and finders where that is empty. */
  used(
    sets: readonly DocSet[],
    kind: TagSubject['kind'],
    source: DraftedController,
    routes: readonly Route[],
  ): void {
    this.#filesWithRoutes.add(source.controller.file);
    for (const set of sets) {
      for (const doc of set.docs) {
        this.#used.add(doc);
        const reading = this.documents.read(doc, set, kind);
        if (doc.style === 'plain') {
          this.#wrongComment(reading, routes.length > 0);
          continue;
        }
        this.#mentions(reading, routes.length > 0);
        for (const other of reading.others) {
          if (
            !this.#unknown(other, true) &&
            !isForeign(other.name) &&
            !this.#isIgnored(other) &&
            !this.context.registry.get(other.name)
          ) {
            this.#lostGuard(other, other.text, false, source, routes);
          }
        }
        for (const use of reading.uses) {
          if (kindOf(use.tag) === 'documentation') continue;
          const listsMiddleware = use.tag === this.context.registry.get('middleware');
          for (const line of use.trailing ?? [])
            this.#lostGuard(use, line, listsMiddleware && doc.style !== 'ini', source, routes);
          // In @get('/admin', 'auth'), the guard would be a second path.
          const values =
            use.tag.kind === 'route' && use.args?.text.includes(',')
              ? use.args.positional
                  .flat()
                  .flatMap((value) => (typeof value === 'string' ? value.split(',') : []))
              : [];
          for (const value of values.slice(1))
            if (!value.includes('/')) this.#lostGuard(use, value, false, source, routes);
        }
      }
    }
  }

  /** Checks every comment of a file that no route has used. Call it last. */
  rest(file: string, module: SourceModule): void {
    const hasRoutes = this.#filesWithRoutes.has(file);
    const header = this.documents.header(file, module);
    const check = (
      docs: Doc[],
      name: string,
      kind: TagSubject['kind'],
      isCandidate: boolean,
      why?: [string, string],
    ): void => {
      for (const doc of docs) {
        if (this.#used.has(doc) || !/[@＠]/.test(doc.text) || (name !== '' && header.includes(doc)))
          continue;
        const reading = this.documents.read(doc, { file, name }, kind);
        if (doc.style === 'plain') {
          if (isCandidate) this.#wrongComment(reading, false);
          continue;
        }
        for (const other of reading.others) this.#unknown(other, isCandidate && hasRoutes);
        if (isCandidate) this.#mentions(reading, false);
        if (why) this.#unattached(reading, ...why);
      }
    };
    const place =
      'Put the comment directly above an exported function, an exported class or a public method.';
    check(header, '', 'class', false);
    check(module.loose, '', 'function', false, [
      'is attached to nothing that can be a handler',
      place,
    ]);

    const checkMember = (member: Member, owner: Declaration): void => {
      const isOpen = !member.hidden && owner.exports.length > 0;
      let why: [string, string] | undefined = [
        'stands on a method that has no route',
        'Add a route tag such as @get, or remove it.',
      ];
      if (member.hidden) why = [`stands on ${member.name}, which is not public`, 'Make it public.'];
      else if (owner.abstract) why = undefined;
      else if (!isOpen)
        why = [`stands in ${owner.name}, which is not exported`, `Export ${owner.name}.`];
      else if (
        member.static &&
        owner.kind === 'class' &&
        module.declarations.some(({ parent, kind }) => kind === 'instance' && parent === owner.name)
      ) {
        why = [
          'stands on a static method of a class that is served through an instance',
          'Remove "static".',
        ];
      }
      check(member.docs, member.name, 'function', isOpen, why);
    };
    for (const declaration of module.declarations) {
      const { name, members, exports, docs, kind } = declaration;
      const isExported = exports.length > 0;
      const holdsMembers = members !== undefined || kind === 'instance';
      let why: [string, string] | undefined;
      if (!isExported && !declaration.abstract)
        why = [`stands on ${name}, which is not exported`, `Export ${name}.`];
      else if (!holdsMembers)
        why = [
          'stands on a function that has no route',
          'Add a route tag such as @get. For the whole file, move it above the imports.',
        ];
      else if (hasRoutes && !declaration.abstract)
        why = [
          `stands on ${name}, which has no routes`,
          'For the other routes of this file, move it above the imports.',
        ];
      check(docs, name, holdsMembers ? 'class' : 'function', isExported, why);
      for (const member of members ?? []) checkMember(member, declaration);
    }
  }

  #unattached({ uses }: Reading, reason: string, hint: string): void {
    // A lone @middleware is how people label a function that is one.
    const lost = uses.filter(({ tag, args }) => kindOf(tag) === 'route' || args?.text !== '');
    const grave = lost.find(({ tag }) => kindOf(tag) === 'route') ?? lost.find(wouldGuard);
    const use = grave ?? lost.find(({ tag }) => kindOf(tag) === 'setting' && tag.name !== 'method');
    if (use)
      this.#problems[grave ? 'error' : 'warn'](
        'unattached-tag',
        use.place,
        `@${use.name} ${reason}.`,
        hint,
      );
  }

  #wrongComment({ uses }: Reading, onRoute: boolean): void {
    const lost = uses.filter(({ tag }) => kindOf(tag) !== 'documentation');
    // A route that is commented out takes its own guard with it.
    const guard =
      onRoute && !lost.some(({ tag }) => tag.kind === 'route') ? lost.find(wouldGuard) : undefined;
    const use = guard ?? lost[0];
    if (!use) return;
    const message = `@${use.name} is not in a doc comment, so it ${guard ? 'would not guard the route' : 'has no effect'}.`;
    this.#problems[guard ? 'error' : 'warn'](
      'wrong-comment',
      use.place,
      message,
      'Move it into a comment that starts with /** (exactly two stars), or delete it.',
    );
  }

  #mentions({ mentions }: Reading, onRoute: boolean): void {
    for (const mention of mentions) {
      if (kindOf(mention.tag) === 'documentation') continue;
      const guards = onRoute && wouldGuard(mention);
      const message = `@${mention.name} stands in prose, so it ${guards ? 'would not guard the route' : 'has no effect'}.`;
      this.#problems[guards ? 'error' : 'warn'](
        'tag-in-prose',
        mention.place,
        message,
        'Start a line with it, or put it in backticks if it is only text.',
      );
    }
  }

  #isIgnored({ name }: OtherTag): boolean {
    return this.context.settings.ignoreTags.includes(name.toLowerCase());
  }

  /** Returns whether it reported the tag. */
  #unknown(other: OtherTag, onHandler: boolean): boolean {
    const { registry } = this.context;
    const { name, text, call, place } = other;
    if (isForeign(name) || registry.get(name) || this.#isIgnored(other)) return false;
    const near = nearMiss(name, text, registry);
    const counts = onHandler
      ? call || near
      : near && (kindOf(near.tag) === 'route' || kindOf(near.tag) === 'guard');
    if (!counts) return false;
    const otherwise = `Register it under "tags" in the config, or list it under "ignoreTags" if it is another tool's.`;
    const hint = near
      ? `Did you mean @${near.name}? If it is another tool's, list it under "ignoreTags".`
      : suggest(name, [...registry].flatMap(namesOf), otherwise);
    this.#problems.error('unknown-tag', place, `Unknown tag @${name}.`, hint);
    return true;
  }

  /**
   * Reports the name of a middleware in text that is not read as one: a line of nothing but such
   * names, or, after a list of middleware, a line that starts with one.
   */
  #lostGuard(
    { name, place }: TagUse | OtherTag,
    text: string,
    firstSuffices: boolean,
    source: DraftedController,
    routes: readonly Route[],
  ): void {
    const words = text
      .replace(/`[^`]*`|(?<=\w):\w\S*/g, '')
      .split(/[^\p{L}\p{N}_$-]+/u)
      .filter((word) => /\p{L}/u.test(word) && !CONNECTIVE.test(word));
    const isKnown = (word: string): boolean =>
      this.middleware.knows(word, { file: place.file, source });
    const suspects = firstSuffices && !words.every(isKnown) ? words.slice(0, 1) : words;
    if (!suspects.every(isKnown)) return;
    const lost = suspects.find((word) =>
      routes.some((route) => !route.middleware.some(({ label }) => label.split(':')[0] === word)),
    );
    if (lost === undefined) return;
    this.#problems.error(
      'lost-guard',
      place,
      `"${lost}" follows @${name} where it is not read as middleware, so it would not run.`,
      `Write @middleware ${lost} on a line of its own. If it is a path, start it with a slash; if it is prose, put it in backticks.`,
    );
  }
}
