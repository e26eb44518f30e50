/** An export of templates/shared that checks requests, and its arguments if it is a function. */
export type RuleCall = [name: string, ...args: (number | string | RegExp)[]];

interface Format {
  appliesTo: 'string' | 'number';
  /** Absent where any value has the format, which then only tells clients how to show or store it. */
  rule?: RuleCall;
  isInteger?: true;
}

const text = (...rule: RuleCall): Format => ({ appliesTo: 'string', rule });
const shaped = (what: string, regex: RegExp): Format => text('patternFormat', what, regex);
const label = (appliesTo: Format['appliesTo']): Format => ({ appliesTo });
const whole = (...rule: RuleCall): Format => ({ appliesTo: 'number', rule, isInteger: true });

/** What may follow `@format`: the formats of JSON Schema and OpenAPI. No regex here backtracks far. */
export const FORMATS = {
  email: text('emailFormat'),
  uuid: text('uuidFormat'),
  uri: text('uriFormat'),
  url: text('uriFormat'),
  'uri-reference': text('uriReferenceFormat'),
  date: text('dateFormat'),
  'date-time': text('dateTimeFormat'),
  time: shaped(
    'a time such as 12:00:00Z',
    /^(?:[01]\d|2[0-3])(?::[0-5]\d){2}(?:\.\d+)?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/i,
  ),
  duration: shaped(
    'a duration such as P1DT12H',
    /^P(?!$)(?:\d+W|(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?=\d)(?:\d+H)?(?:\d+M)?(?:\d+S)?)?)$/,
  ),
  hostname: shaped('a host name', /^(?=.{1,253}\.?$)(?:(?!-)[a-z\d-]{1,63}(?<!-)(?:\.|$))+$/i),
  ipv4: text('ipv4Format'),
  ipv6: text('ipv6Format'),
  'json-pointer': shaped('a JSON pointer', /^(?!.*~(?![01]))(?:\/|$)/s),
  byte: text('base64Format'),
  base64url: shaped('base64url text', /^[\w-]*={0,2}$/),
  password: label('string'),
  binary: label('string'),
  html: label('string'),
  commonmark: label('string'),
  int8: whole('signed', 8),
  int16: whole('signed', 16),
  int32: whole('signed', 32),
  int64: whole('signed', 64),
  uint8: whole('unsigned', 8),
  uint16: whole('unsigned', 16),
  uint32: whole('unsigned', 32),
  uint64: whole('unsigned', 64),
  float: label('number'),
  double: label('number'),
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

/** Registered formats that no rule checks. They are left out of the document, with a note. */
export const UNCHECKED_FORMATS = [
  'char',
  'decimal',
  'decimal128',
  'http-date',
  'idn-email',
  'idn-hostname',
  'iri',
  'iri-reference',
  'media-range',
  'regex',
  'relative-json-pointer',
  'uri-template',
];
