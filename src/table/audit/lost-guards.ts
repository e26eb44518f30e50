import { guardsOf } from '../../model/guards.js';
import type { Route } from '../../model/route.js';
import { flatten } from '../../tags/syntax/lists.js';
import type { OtherTag, Reading, TagUse } from '../../tags/syntax/reading.js';
import type { Context } from '../context.js';
import { isUnknown, kindOf, type MisplacedTag } from './misplaced-tags.js';

const CONNECTIVE = /^(?:and|then|also|plus|with|middlewares?)$/i;

/**
 * Text that may name a guard which is not applied, such as `auth` in `@guard auth` or in
 * `@get('/admin', 'auth')`.
 */
interface Suspect {
  after: TagUse | OtherTag;
  text: string;
  /** It follows a list of middleware, so a name at its start is enough. */
  continuesList?: boolean;
}

function suspectsIn({ uses, others }: Reading, context: Context): Suspect[] {
  const suspects: Suspect[] = [];
  for (const other of others) {
    // Both `@guard auth` and a lone `@auth` name a guard.
    if (!other.call && isUnknown(other, context))
      suspects.push({ after: other, text: other.text }, { after: other, text: other.name });
  }
  for (const use of uses) {
    const { tag, args, trailing } = use;
    if (kindOf(tag) === 'documentation') continue;
    for (const text of trailing ?? []) {
      const goesOn =
        /^\s*(?:[,;&+]|and\b|then\b)/.test(text) ||
        (text.trim() === args?.prose && !/^\s*[-–—#/]/.test(text));
      suspects.push({
        after: use,
        text,
        continuesList: goesOn && /^(?:middleware|onRequest)$/.test(tag.name),
      });
      const keyed = /\bmiddleware\s*=(.*)/i.exec(text)?.[1];
      if (keyed) suspects.push({ after: use, text: keyed, continuesList: true });
    }
    // In @get('/admin', 'auth'), the guard would be a second path.
    if (!args?.text.includes(',') || !(tag.kind === 'route' || tag.name === 'prefix')) continue;
    const values = flatten(
      args.positional.filter((value) => typeof value !== 'object' || Array.isArray(value)),
    );
    for (const text of values.slice(1))
      if (!text.includes('/')) suspects.push({ after: use, text });
  }
  return suspects;
}

/**
 * Finds the name of a middleware that a comment's routes lack, in text that consists of nothing but
 * such names. Ordinary prose has other words too, so it passes.
 */
export function lostGuards(
  reading: Reading,
  routes: readonly Route[],
  isMiddleware: (word: string) => boolean,
  context: Context,
): MisplacedTag[] {
  return suspectsIn(reading, context).flatMap(({ after, text, continuesList }) => {
    const words = text
      .replace(/`[^`]*`|(?<=\w):\w\S*|(?<=\w)\([^)]*\)/g, '')
      .split(/[^\p{L}\p{N}_$-]+/u)
      .filter((word) => /\p{L}/u.test(word) && !CONNECTIVE.test(word));
    const firstOther = words.findIndex((word) => !isMiddleware(word));
    const names = firstOther < 0 ? words : continuesList ? words.slice(0, firstOther) : [];
    const lost = names.find((name) =>
      routes.some(
        (route) => ![...route.middleware, ...guardsOf(route)].some((each) => each.name === name),
      ),
    );
    if (lost === undefined) return [];
    return {
      code: 'lost-guard',
      severity: 'error',
      ...after.place,
      message:
        lost === after.name
          ? `@${lost} is not a tag, so the middleware "${lost}" would not run.`
          : `"${lost}" follows @${after.name} where it is not read as middleware, so it would not run.`,
      hint: `Write @middleware ${lost} on a line of its own. If it is a path, start it with a slash; if it is prose, put it in backticks.`,
    };
  });
}
