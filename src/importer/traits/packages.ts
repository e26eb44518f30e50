import type { Value } from '../reading/model.js';
import { pathOf } from '../reading/values.js';

/* What is known of the middleware in common packages. Of any other, the worst is assumed. */

const KINDS = {
  /** It has to stay where it is on the app, since a route before it gets the raw body. */
  parsesBody: /^(?:express|body-parser)\.(?:json|urlencoded|text|raw)\(/,
  /** It only checks or prepares a request, so it is not missed where there is no route. */
  onlyGuards:
    /^(?:(?:express|body-parser)\.(?:json|urlencoded|text|raw)|passport\.authenticate|express-(?:jwt|rate-limit|slow-down|basic-auth|validator|oauth2-jwt-bearer)|connect-ensure-login|celebrate|multer|csurf|cookie-parser)[.(]/,
  /** Like those, it does not care where its router is mounted. */
  ignoresPath: /^(?:cors|helmet|morgan|compression|express-session|passport|hpp)[.(]/,
  readsParams: /^(?:express-validator|celebrate|express-mongo-sanitize|xss-clean)\b/,
  /** Two calls with the same arguments do what one does. */
  keepsNoState:
    /^(?:(?:express|body-parser)\.(?:json|urlencoded|text|raw)\(\)$|passport\.authenticate\(\)$|express-validator\.|celebrate\.|multer\(\)\.\w+\(\)$)/,
};

export function isKnownTo(kind: keyof typeof KINDS, value: Value): boolean {
  return KINDS[kind].test(pathOf(value) ?? '');
}
