import { isCommonMethod } from '../../model/methods.js';
import { slips } from '../../text/suggest.js';
import { namesOf, type TagRegistry } from '../registry.js';
import type { Tag } from '../tag.js';

/** Tags of JSDoc, TSDoc, TypeDoc, Closure, apiDoc, swagger-jsdoc and their kin. */
const FOREIGN = new Set(
  `abstract access alias alpha arg argument async augments author beta borrows callback category
  class classdesc const constant constructor constructs consumes copyright decorator default
  defaultvalue define deprecated dict document emits enum event eventproperty example exception
  expand experimental export exports extends external file fileoverview final fires func function
  generator global group hidden hideconstructor host ignore implements import inheritdoc inline
  inner instance interface internal jsx kind label lends license link listens member memberof
  method methodof mixes mixin module name namespace note openapi operationid overload override
  overview package packagedocumentation param params preserve private privateremarks produces prop
  property protected public readonly record remarks request requires response responses return
  returns satisfies schema sealed security see since source static struct summary suppress swagger
  tags template test this throws todo tutorial type typedef typeparam url var variation version
  virtual yield yields`.split(/\s+/),
);

/**
 * Our tags that only affect the OpenAPI document. Similar names such as `@responds` and `@hide`
 * belong to other tools, and are not typos.
 */
const SHARED = new Set(['hidden', 'response']);

export function isForeign(name: string): boolean {
  const lower = name.toLowerCase();
  return FOREIGN.has(lower) || /^(?:api(?!res|$)|ts-|eslint|prettier)/.test(lower);
}

/** The registered tag that an unknown one, followed by `text`, is probably a typo of. */
export function nearMiss(
  name: string,
  text: string,
  registry: TagRegistry,
): { tag: Tag; name: string } | undefined {
  if (isForeign(name)) return undefined;
  for (const allowed of [1, 2]) {
    for (const tag of registry) {
      for (const known of SHARED.has(tag.name) ? [] : namesOf(tag)) {
        if (Math.abs(known.length - name.length) > allowed || (allowed === 2 && known.length < 8))
          continue;
        if (slips(name, known) <= allowed && (known.length > 5 || fits(tag, text)))
          return { tag, name: known };
      }
    }
  }
  return undefined;
}

/**
 * Whether `text` looks like a value of the tag. Many words are one typo away from a short name such
 * as `get`.
 */
function fits(tag: Tag, text: string): boolean {
  if (/^[(（]/.test(text)) return true;
  const [first = '', second = ''] = text.split(/\s+/);
  if (first.startsWith('/') || (isCommonMethod(first) && second.startsWith('/')))
    return tag.kind !== 'documentation';
  if (tag.kind === 'route' || tag.syntax === 'text' || tag.name === 'group') return false;
  if (tag.name === 'port') return /^\d+$/.test(text);
  if (tag.name === 'where') return /[\\[]/.test(text);
  if (tag.name === 'meta') return text.includes('=');
  return /^[\w./-]+(?:,\s*[\w.-]+)*$/.test(text) && tag.name !== 'tag';
}
