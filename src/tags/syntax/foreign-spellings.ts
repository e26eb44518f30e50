/** A tag of a PHP router that docroute spells in another way. */
export interface ForeignSpelling {
  /** The tag's name as it was written, such as `@attr.need_auth`. */
  written: string;
  owner: string;
  hint: string;
  /** It only describes a route, so a handler that has one loses nothing but documentation. */
  onlyDescribes?: boolean;
}

interface Entry extends Omit<ForeignSpelling, 'written' | 'hint'> {
  /** Matches from the tag's name on. Its groups are passed to `hint`. */
  pattern: RegExp;
  hint: (...groups: string[]) => string;
}

const meta = (key: string, value: string): string =>
  `Write @meta(${key}=${value || 'true'}), and read it in a middleware with currentRoute.`;

/** JSDoc dialects have `@attr`, `@config` and `@state` too, but with a space before the key. */
const ENTRIES: Entry[] = [
  {
    owner: 'Routeller',
    pattern: /^(?:attr|config|state|series)\.([\w.-]+)(?:\[\])?\s*(\S*)/i,
    hint: meta,
  },
  {
    owner: 'Sigil',
    pattern: /^(?:state|config)\(\s*['"]?([\w.-]+)['"]?\s*,?\s*([^)]*)/i,
    hint: meta,
  },
  {
    owner: 'Sigil',
    pattern: /^series\(\s*['"]?([\w.-]+)['"]?\s*,?\s*([^)]*)/i,
    hint: (key, value) => `Write @meta{${key}=${value}}, which adds to the inherited list.`,
  },
  {
    owner: 'Routeller',
    pattern: /^ajax\b[\s(]*(?:true|1)?\)?$/i,
    hint: () => 'Write @when(isAjax), with a function that looks at the X-Requested-With header.',
  },
  {
    owner: 'Routeller and Sigil',
    pattern: /^(?:as)?FailRoute\b(?![\s(]*false)/i,
    hint: () => 'Write @fallback.',
  },
  {
    owner: 'Routeller and Sigil',
    pattern: /^requestable[\s(]*(?:false|0)\b/i,
    hint: () => 'Remove its route tag. Under @conventions, make the method private or rename it.',
  },
  {
    owner: 'Routeller and Sigil',
    pattern: /^decorator(?:\(|\\\w)/i,
    hint: () => 'Write @transform(name) to change the result, or @middleware name.',
  },
  {
    owner: 'Symfony',
    pattern: /^IsGranted\(\s*([^,)]*)/i,
    hint: (role) => `Write @middleware granted(${role}), with a middleware of your own.`,
  },
  {
    owner: 'swagger-php',
    onlyDescribes: true,
    pattern:
      /^(?:OAT?|SWG)\\(Get|Post|Put|Patch|Delete|Head|Options)\b(?:.*?\bpath\s*[=:]\s*['"]([^'"]*))?/,
    hint: (verb, path) =>
      `Write @${verb.toLowerCase()} ${path || '/path'}. The document is made from routes and their types.`,
  },
  {
    owner: 'a PHP namespace',
    pattern:
      /^(?!(?:OAT?|SWG)\\)(?:\w+\\)+(Route|Get|Post|Put|Patch|Delete|Head|Options|Middleware|Prefix)\(/,
    hint: (name) => `Write @${name}(…), without the namespace.`,
  },
];

/** Looks up a tag that is not ours. `text` is the rest of its line. */
export function foreignSpelling(name: string, text: string): ForeignSpelling | undefined {
  const whole = `${name}${/^(?:[.\\(]|$)/.test(text) ? '' : ' '}${text}`;
  for (const { pattern, hint, ...entry } of ENTRIES) {
    const groups = pattern.exec(whole)?.slice(1);
    if (!groups) continue;
    const written = `@${/^[^\s(]+/.exec(whole)![0]}`;
    return { ...entry, written, hint: hint(...groups.map((group = '') => group)) };
  }
  return undefined;
}
