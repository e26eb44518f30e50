import type { Node } from 'oxc-parser';
import { keyName } from '../scanner/parsing/ast/expressions.js';
import { walk } from '../scanner/parsing/ast/tree.js';
import { parseProgram } from '../scanner/parsing/parse.js';
import { wordsIn, type Word } from './tag-words.js';

/** A guard's name in the config. */
export interface ConfigWord extends Word {
  /** It is the key that declares an alias or a group. */
  declares?: 'middleware' | 'group' | 'version';
  /** The alias or middleware group in whose value it stands. */
  within?: string;
  /** For `'./security.ts#requireUser'`: the module whose export it is. */
  from?: string;
  /** It is a key without quotes. */
  isBareKey?: boolean;
}

const NAMES_GUARDS =
  /(?:^|\/)(?:requireGuard|middleware\/global|(?:groups|versions)\/[^/]+\/middleware)$/;
const DEFINES_GUARD = /(?:^|\/)middleware\/(?:aliases|groups)\/([^/]+)$/;
const SECURITY_SCHEME = /(?:^|\/)openapi\/security\/[^/]+$/;

function keysAbove(ancestors: readonly Node[]): string {
  const properties = ancestors.filter((node) => node.type === 'Property');
  return properties.map(({ key, computed }) => keyName(key, computed)).join('/');
}

/** The names of guards, groups and versions that a config's text spells out, with their offsets. */
export function configWords(file: string, text: string): ConfigWord[] {
  // As code, a JSON config needs something before its brace, which takes one character.
  const [code, shift] = file.endsWith('.json') ? [`!${text}`, -1] : [text, 0];
  const words: ConfigWord[] = [];
  walk(parseProgram(file.replace(/\.json$/, '.js'), code).program, (node, ancestors) => {
    const parent = ancestors.at(-1);
    const isKey = parent?.type === 'Property' && parent.key === node;
    const isText = node.type === 'TemplateLiteral' || /^['"]/.test(code[node.start]!);
    if (!isKey && !(isText && /Literal$/.test(node.type))) return;
    const quote = isText ? 1 : 0;
    const start = node.start + quote + shift;
    const written = code.slice(node.start + quote, node.end - quote);
    const path = keysAbove(ancestors);
    const within = DEFINES_GUARD.exec(path)?.[1];
    if (isKey) {
      const word = { text: written, start, role: 'value', isBareKey: !isText } as const;
      const declared = /^(group|version)s\/[^/]+$/.exec(path)?.[1] as ConfigWord['declares'];
      if (within ?? declared) words.push({ ...word, declares: declared ?? 'middleware' });
      else if (SECURITY_SCHEME.test(path)) words.push(word);
      return;
    }
    if (within === undefined && !NAMES_GUARDS.test(path)) return;
    const module = /^#?[^#(]*#/.exec(written)?.[0] ?? '';
    if (module === '' && /^[^(]*\//.test(written)) return;
    for (const word of wordsIn(written.slice(module.length), start + module.length)) {
      const from = module && word.role === 'value' ? module.slice(0, -1) : undefined;
      words.push({ ...word, within, from });
    }
  });
  return words;
}
