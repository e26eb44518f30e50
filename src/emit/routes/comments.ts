import type { Controller } from '../../model/route.js';
import { kebabCase } from '../../text/words.js';
import { filled } from '../code/layout.js';
import { commentText } from '../code/literals.js';

const FILLER = /^(?:an?|the|controller|handlers?|routes?)$/;

/** Whether a description has no word that a name in the code lacks: "List users" above `listUsers`. */
function onlyRepeats(description: string, name: string): boolean {
  // No name is as long as a sentence, and most descriptions are one.
  if (description.length > name.length + 20) return false;
  const first = /^[A-Za-z][a-z]*(?= )/.exec(description)?.[0].toLowerCase();
  if (first && !FILLER.test(first) && !name.toLowerCase().includes(first)) return false;
  const known = kebabCase(name).split('-');
  return kebabCase(description)
    .split('-')
    .every((word) => known.includes(word) || FILLER.test(word));
}

/** The text after `//`. A long one goes on in further comment lines. */
function comment(text: string): string {
  return filled(commentText(text))
    .map((line, at) => (at > 0 ? commentText(line) : line))
    .join('\n  // ');
}

/** The comment above a route or a listener; empty where it would say nothing. */
export function describeHandler(description: string | undefined, action: string): string {
  return description && !onlyRepeats(description, action) ? comment(description) : '';
}

/** The comment above a controller's routes, which points to their source. */
export function describeController({ name, file, description }: Controller): string {
  return comment(description && !onlyRepeats(description, name) ? `${file}: ${description}` : file);
}
