import { groupBy } from '../../base/collections.js';
import type { Controller, Form } from '../../model/route.js';
import { partAt } from '../targets/native-path.js';

/** Routes of one controller that are registered together. */
export interface Block {
  controller: Controller;
  /** The parts of the path at which its router is mounted. */
  prefix: string[];
  forms: Form[];
}

/** A router tests its routes in turn, and the support code sends a request straight to the right router. */
const MOST_IN_A_ROUTER = 32;

/** The prefix that a form's tags declare, short of a catch-all or an optional part that it lacks. */
function declaredPrefix(form: Form): string[] {
  const parts: string[] = [];
  while (parts.length < form.route.prefixLength) {
    const part = partAt(form, parts.length);
    if (part === undefined) break;
    parts.push(part);
  }
  return parts;
}

/**
 * A controller's routers. A mount shows in `req.path` and `req.baseUrl`, so each is at a prefix that
 * was declared, and never at one that its routes merely have in common.
 */
export function blocksByPrefix(controller: Controller, forms: readonly Form[]): Block[] {
  const [first] = forms as [Form];
  const prefix = declaredPrefix(first);
  if (forms.length <= MOST_IN_A_ROUTER && forms.every((form) => startsAlike(form, first, prefix)))
    return [{ controller, prefix, forms: [...forms] }];
  const byPrefix = groupBy(forms, (form) => declaredPrefix(form).join('/'));
  return [...byPrefix.values()].flatMap((own) =>
    Array.from({ length: Math.ceil(own.length / MOST_IN_A_ROUTER) }, (_, index) => ({
      controller,
      prefix: declaredPrefix(own[0]!),
      forms: own.slice(index * MOST_IN_A_ROUTER, (index + 1) * MOST_IN_A_ROUTER),
    })),
  );
}

/** Most controllers have one prefix of plain text, whose very segments all their routes share. */
function startsAlike({ route, segments }: Form, first: Form, prefix: readonly string[]): boolean {
  if (route.prefixLength !== prefix.length) return false;
  for (let at = 0; at < prefix.length; at++)
    if (segments[at] !== first.segments[at] || prefix[at]![0] === ':') return false;
  return true;
}
