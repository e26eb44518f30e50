// The TextMate grammar that colours tags and their arguments in doc comments.
const r = String.raw;

const WORD = r`[[:alpha:]_$][\w$]*(?:[.-][\w$]+)*`;
const KEY = r`${WORD}\s*=(?![=>])`;
const COMMENT_END = r`\*/`;

/** One character that is none of `others`, and does not end the comment. */
const anyBut = (others) => r`(?:(?!${COMMENT_END})[^${others}\n])`;

/** An unclosed bracket colours nothing beyond its comment, or beyond the next line's tag. */
const OR_GIVE_UP = r`|(?=${COMMENT_END})|^(?=\s*\*?\s*@)`;

const scoped = (name) => ({ name: `${name}.docroute` });

/** A tag's name gets the scopes that TypeScript's grammar gives to JSDoc's tags. */
function tag(names, after, end) {
  return {
    ...scoped('meta.arguments'),
    begin: r`(?<![^\s*])((@)(?i:${names}))${after}`,
    beginCaptures: {
      1: { name: 'storage.type.class.jsdoc' },
      2: { name: 'punctuation.definition.block.tag.jsdoc' },
    },
    end,
    patterns: [{ include: '#values' }],
  };
}

const values = [
  { match: r`^\s*\*(?!/)` },
  {
    match: r`\{(@link\w*)\s+(${WORD})\s*\}`,
    captures: { 1: { name: 'storage.type.class.jsdoc' }, 2: scoped('variable.other') },
  },
  ...["'", '"'].map((quote) => ({
    ...scoped('string.quoted'),
    match: r`${quote}(?:\\${quote}|${anyBut(quote)})*${quote}`,
  })),
  {
    ...scoped('string.unquoted.path'),
    match: r`/(?:\{${anyBut('}')}*\}|${anyBut(r`\s,)\]}`)})*`,
    captures: {
      0: { patterns: [{ ...scoped('variable.parameter'), match: r`(?<=[{:])[[:alpha:]_]\w*` }] },
    },
  },
  { ...scoped('entity.other.attribute-name'), match: r`(?=${KEY})${WORD}` },
  { ...scoped('keyword.operator'), match: '[=|]' },
  { ...scoped('constant.numeric'), match: r`\b\d+(?:\.\d+)?\b` },
  { ...scoped('constant.language'), match: r`\b(?:true|false|null)\b` },
  { ...scoped('variable.other'), match: WORD },
  { begin: r`[(\[{]`, end: r`[)\]}]${OR_GIVE_UP}`, patterns: [{ include: '#values' }] },
];

/** A bare tag ends at the next tag, at prose, or with a line that has no comma at its end. */
const BARE_END = [
  r`(?=${COMMENT_END})`,
  r`(?<=\s)(?=@|[-–—]\s)`,
  r`(?<=[^,\s])(?=\s*$)`,
  r`\G(?=$)`,
  r`(?<=[^,\s*=])(?=\s+(?!${KEY})[^\s/'"=])`,
].join('|');

/** The grammar for the built-in `tags`. A custom tag is unknown here, so only its call form has colours. */
export function grammarOf(tags) {
  const namesOf = (some) => some.flatMap(({ name, aliases = [] }) => [name, ...aliases]).join('|');
  const withValues = tags.filter(({ syntax }) => syntax !== 'text');
  const own = namesOf(withValues.filter(({ claims }) => !claims));
  const sharedWithJSDoc = namesOf(withValues.filter(({ claims }) => claims));
  return {
    scopeName: 'documentation.injection.docroute',
    injectionSelector: 'L:comment.block.documentation -meta.example -meta.arguments.docroute',
    patterns: [
      // In backticks, a tag is only text.
      { match: `\`${anyBut('`@')}*(?:@${anyBut('`')}*)?\`` },
      tag(r`[[:alpha:]][\w-]*`, r`\(`, r`\)${OR_GIVE_UP}`),
      tag(namesOf(withValues), r`[\[{]`, r`[\]}]${OR_GIVE_UP}`),
      tag(own, r`(?=\s|${COMMENT_END})[ \t]*`, BARE_END),
      tag(sharedWithJSDoc, r`[ \t]+(?=/|${KEY})`, BARE_END),
    ],
    repository: { values: { patterns: values } },
  };
}
