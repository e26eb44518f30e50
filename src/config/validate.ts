import { inspect } from 'node:util';
import { isRecord } from '../base/collections.js';
import type { Hint } from '../base/errors.js';
import { ANY, parseMethods } from '../model/methods.js';
import { UNKNOWN_FIELDS } from '../model/types/contract.js';
import { suggest } from '../text/suggest.js';
import { isDocumentPath, isServer, SCHEME_TYPES } from './openapi-rules.js';
import type { Config, GenerateOptions } from './options.js';

/** Is told of an issue at a path of keys. */
export type Report = (keys: string[], message: string, hint: Hint) => void;

type Rule = (value: unknown, keys: string[], report: Report) => void;

function rule(expected: string, accepts: (value: unknown) => boolean): Rule {
  return (value, keys, report) => {
    const texts = [value].flat().filter((item) => typeof item === 'string');
    if (texts.some((item) => item.includes('\uFFFD'))) {
      report(
        keys,
        `The option "${keys.join('.')}" holds bytes that are not UTF-8.`,
        'Save the file as UTF-8.',
      );
    } else if (!accepts(value)) {
      const shown = inspect(value, { depth: 1, breakLength: Infinity });
      const subject = keys.length > 0 ? `The option "${keys.join('.')}"` : 'The options';
      report(keys, `${subject} cannot be ${shown}.`, `It takes ${expected}.`);
    }
  };
}

const isText = (value: unknown): value is string =>
  typeof value === 'string' && value.trim() !== '';
const text = rule('a string that is not empty', isText);
const anyText = rule('a string', (value) => typeof value === 'string');
const several = rule('a string, or an array of strings', (value) => [value].flat().every(isText));
const flag = rule('true or false', (value) => typeof value === 'boolean');
const methods = rule(
  "HTTP methods, such as ['GET', 'POST']",
  (value) => [value].flat().every(isText) && parseMethods(String(value))?.includes(ANY) === false,
);

function choice(...choices: string[]): Rule {
  return rule(choices.join(' or '), (value) => choices.includes(value as string));
}

function each(ruleFor: (key: string) => Rule): Rule {
  return (value, keys, report) => {
    if (!isRecord(value)) return rule('an object', () => false)(value, keys, report);
    for (const [key, item] of Object.entries(value))
      if (item !== undefined) ruleFor(key)(item, [...keys, key], report);
  };
}

/** With `extensible`, a key that starts with `x-` may hold anything. */
function shape(rules: Record<string, Rule>, extensible = false): Rule {
  const unknown: Rule = (_value, keys, report) =>
    extensible && keys.at(-1)!.startsWith('x-')
      ? undefined
      : report(
          keys,
          `Unknown option "${keys.join('.')}".`,
          suggest(keys.at(-1)!, Object.keys(rules)),
        );
  return each((key) => (Object.hasOwn(rules, key) ? rules[key]! : unknown));
}

const securityScheme: Rule = (value, keys, report) => {
  const [example, isWhole] = SCHEME_TYPES.get(isRecord(value) && value.type) ?? [];
  const types = `an object whose "type" is one of ${[...SCHEME_TYPES.keys()].join(', ')}`;
  const accepts = (scheme: unknown): boolean => isRecord(scheme) && !!isWhole?.(scheme);
  rule(example ? `a scheme such as ${example}` : types, accepts)(value, keys, report);
};

const security: Rule = (value, keys, report) =>
  each(() => (given, own) => {
    const isGuard = (name: unknown): boolean =>
      isRecord(value) &&
      Object.hasOwn(value, String(name)) &&
      typeof value[String(name)] === 'object';
    if (typeof given === 'string')
      rule('a scheme, or the name of another guard here that has one', isGuard)(given, own, report);
    else if (!Array.isArray(given) || given.length === 0) securityScheme(given, own, report);
    else for (const scheme of given) securityScheme(scheme, own, report);
  })(value, keys, report);

const openapi = shape({
  output: rule('a file of its own that ends in .json, .yaml or .yml', isDocumentPath),
  info: shape(
    {
      title: text,
      version: text,
      summary: text,
      description: text,
      termsOfService: text,
      contact: shape({ name: text, url: text, email: text }, true),
      license: shape({ name: text, identifier: text, url: text }, true),
    },
    true,
  ),
  servers: rule(
    "an array of URLs, or of objects such as { url: 'https://api.example.com' }",
    (value) => Array.isArray(value) && value.every(isServer),
  ),
  security,
});

const CONFIG = {
  path: several,
  ignore: several,
  env: rule(
    'the names of environments, such as "local,develop"',
    (value) => [value].flat().every(isText) && /\w/.test(String(value)),
  ),
  out: text,
  target: text,
  lang: choice('ts', 'js'),
  module: choice('esm', 'cjs'),
  importExtension: choice('js', 'ts', 'none'),
  strict: flag,
  cache: flag,
  poll: rule(
    'true, false or a number of milliseconds',
    (value) => typeof value === 'boolean' || (typeof value === 'number' && value >= 1),
  ),
  tags: rule(
    'an array of Tag classes or instances',
    (value) => typeof value === 'object' && value !== null && Symbol.iterator in value,
  ),
  ignoreTags: several,
  prefix: anyText,
  folderPrefixes: flag,
  middleware: shape({
    paths: several,
    aliases: each(() => text),
    groups: each(() => several),
    global: several,
  }),
  // An empty list could mean "no route is open" as well as "check nothing".
  requireGuard: rule(
    "the names of guards, such as ['user', 'apiKey']",
    (value) => [value].flat().every(isText) && /\p{L}/u.test(String(value)),
  ),
  groups: each(() =>
    shape({
      prefix: anyText,
      middleware: several,
      name: text,
      domain: text,
      parent: text,
      folder: text,
    }),
  ),
  versions: each(() => shape({ middleware: several, default: flag })),
  unknownFields: choice(...UNKNOWN_FIELDS),
  trimResults: flag,
  openapi,
  defaultFile: text,
  defaultMethods: methods,
  anyMethods: methods,
  templates: text,
} satisfies Record<keyof Config, Rule>;

const OPTIONS = {
  ...CONFIG,
  cwd: text,
  config: rule('a path, or false', (value) => value === false || isText(value)),
  check: flag,
  force: flag,
} satisfies Record<keyof GenerateOptions, Rule>;

const bytes = rule('a number of bytes', (value) => typeof value === 'number' && value >= 0);

const callback = rule('a function', (value) => typeof value === 'function');
const FOR_FILES = ['out', 'lang', 'module', 'importExtension', 'check', 'force'];
const MOUNT_OPTIONS = {
  ...Object.fromEntries(Object.entries(OPTIONS).filter(([key]) => !FOR_FILES.includes(key))),
  resolve: callback,
  scope: choice('singleton', 'request'),
  services: rule(
    'an object with a value for each token, or a function',
    (value) => typeof value === 'function' || isRecord(value),
  ),
  methodNotAllowed: flag,
  errors: choice('problem'),
  onError: callback,
  bodyLimit: bytes,
  uploadLimit: bytes,
};

export function validateConfig(config: unknown, report: Report): void {
  shape({ ...CONFIG, $schema: text })(config, [], report);
}

export function validateOptions(options: unknown, report: Report): void {
  shape(OPTIONS)(options, [], report);
}

export function validateMountOptions(options: unknown, report: Report): void {
  shape(MOUNT_OPTIONS)(options, [], report);
}
