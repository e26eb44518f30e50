import { Problems, type Place } from '../model/problem.js';
import type { Declaration, Doc, Member, SourceModule } from '../model/source.js';
import { holdsMembers } from '../symbols/lookup.js';
import type { TagRegistry } from '../tags/registry.js';
import { isCallForm } from '../tags/syntax/arguments.js';
import { readComment } from '../tags/syntax/comment.js';
import { readIni } from '../tags/syntax/ini.js';
import { skipBrackets } from '../tags/syntax/lexical.js';
import type { Reading, TagUse } from '../tags/syntax/reading.js';
import type { Tag, TagHelp } from '../tags/tag.js';
import { wordsIn, type Word } from './tag-words.js';

/** A comment or a route.ini, and what it stands on. */
export interface Comment {
  file: string;
  doc: Doc;
  /** The function, method or class. */
  owner?: Member;
  /** The class or object that is the owner, or has it. */
  holder?: Declaration;
}

export function commentsOf(file: string, module: SourceModule): Comment[] {
  const on = (owner: Member, holder?: Declaration): Comment[] =>
    owner.docs.map((doc) => ({ file, doc, owner, holder }));
  const owned = module.declarations.flatMap((declaration) => {
    const holder = holdsMembers(declaration) ? declaration : undefined;
    return [declaration, ...(declaration.members ?? [])].flatMap((each) => on(each, holder));
  });
  const others = [...module.header, ...module.loose].map((doc) => ({ file, doc }));
  return [...owned, ...others].filter(({ doc }) => !doc.style);
}

/** Whether a comment's tags are those of a class, as a header's and a route.ini's are too. */
export function isClassLevel({ owner, holder }: Comment): boolean {
  return owner === holder;
}

export function read(comment: Comment, registry: TagRegistry): Reading {
  const { file, doc, owner } = comment;
  if (doc.style === 'ini') return readIni(doc, file, registry, new Problems());
  const kind = isClassLevel(comment) ? 'class' : 'function';
  return readComment(doc, { kind, name: owner?.name ?? '', file }, registry);
}

/** The offset in a comment's text of a place in its file. */
export function offsetIn(doc: Doc, { line, column }: Omit<Place, 'file'>): number {
  const row = line - doc.line;
  const before = doc.text.split('\n', row).reduce((sum, text) => sum + text.length + 1, 0);
  return before + Math.max(0, column - (doc.columns[row] ?? 1));
}

export function placeIn(doc: Doc, offset: number): Omit<Place, 'file'> {
  const lines = doc.text.slice(0, offset).split('\n');
  const row = lines.length - 1;
  return { line: doc.line + row, column: (doc.columns[row] ?? 1) + lines[row]!.length };
}

/** The names among a tag's arguments, with offsets in its comment's text. */
export function wordsOf({ name, place, args }: TagUse, doc: Doc): Word[] {
  const blank = (found: string): string => ' '.repeat(found.length);
  const text = doc.style === 'ini' ? doc.text.replace(/(?<!\S)[;#].*|\\$/gm, blank) : doc.text;
  const nameEnd = text.indexOf(name, offsetIn(doc, place)) + name.length;
  const rest = text.slice(nameEnd);
  const bracket = /^\s*[(（]|^(?!\[\]\s*=)[[{]/.exec(rest)?.[0].length;
  if (bracket !== undefined && (!args || isCallForm(args))) {
    const end = skipBrackets(rest, bracket - 1) - 1;
    const inside = rest.slice(bracket, end).split(/\n\s*[@＠]/)[0]!;
    return wordsIn(inside, nameEnd + bracket);
  }
  const start = /^\s*(?:\[\]\s*=|[+-]?[=＝]|[:：])?/.exec(rest)![0].length;
  // The lines of a bare tag were joined, so only the characters that are no spaces can be counted.
  let left = (args?.text ?? rest.slice(start).split('\n')[0]!).replace(/\s/g, '').length;
  let end = start;
  for (; left > 0 && end < rest.length; end++) if (/\S/.test(rest[end]!)) left--;
  return wordsIn(rest.slice(start, end), nameEnd + start);
}

export type Kind = TagHelp['values'];

/** What a word names, by its tag's `help`. */
export function kindOf({ help, params }: Tag, { role, key }: Pick<Word, 'role' | 'key'>): Kind {
  if (role === 'code' || role === 'routeParameter') return role;
  // Where a tag takes any key, the keys are names too, as in `@fromQuery(perPage='per_page')`.
  if (role === 'key') return params ? undefined : help?.values;
  if (key === undefined) return help?.values;
  const own = Object.entries(help?.keys ?? {}).find(
    ([name]) => name.toLowerCase() === key.toLowerCase(),
  );
  return own?.[1] ?? help?.keys?.['*'];
}

/** Whether a word is a parameter and a token at once, as in `@inject(user)` for `@inject(user='user')`. */
export function isShorthand({ help }: Tag, { role, key }: Pick<Word, 'role' | 'key'>): boolean {
  const isPositional = role === 'value' && key === undefined;
  return isPositional && help?.values === 'parameter' && help.keys?.['*'] === 'token';
}
