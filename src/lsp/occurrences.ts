import { formatPlace } from '../model/problem.js';
import { holdsMembers } from '../symbols/lookup.js';
import type { TagUse } from '../tags/syntax/reading.js';
import { isSourceFile } from '../text/words.js';
import { configWords, type ConfigWord } from './config-words.js';
import { covers, type Span } from './file-text.js';
import type { Target } from './name-resolver.js';
import type { ProjectView } from './project-view.js';
import { wordsInCode } from './source-text.js';
import { isShorthand, kindOf, placeIn, wordsOf } from './written-tags.js';

/** One name at one place. Each part of a dotted name is an occurrence of its own. */
export interface Occurrence {
  file: string;
  span: Span;
  text: string;
  target: Target;
  /** Absent in code. */
  word?: ConfigWord;
  /** Absent in code and in the config. */
  use?: TagUse;
}

function partsOf(
  file: string,
  name: string,
  start: number,
  resolve: (name: string) => Target | undefined,
): Occurrence[] {
  const occurrence = (text: string, end: number, target: Target): Occurrence => ({
    file,
    span: { start: start + end - text.length, end: start + end },
    text,
    target,
  });
  // A token or an alias may have dots in it.
  const whole = resolve(name);
  if (whole?.name === name) return [occurrence(name, name.length, whole)];
  return Array.from(name.matchAll(/[^.]+/g)).flatMap(({ 0: part, index }) => {
    const end = index + part.length;
    const target = resolve(name.slice(0, end));
    return target ? occurrence(part, end, target) : [];
  });
}

function inConfig(view: ProjectView, file: string): Occurrence[] {
  const { resolver } = view;
  return configWords(file, view.textOf(file).text).flatMap((word) => {
    const { from, declares, role, within } = word;
    const kind = declares ?? (role === 'code' ? role : 'middleware');
    return partsOf(file, word.text, word.start, (name) =>
      from ? resolver.exportOf(file, from, name) : resolver.resolve(name, kind, { file }, within),
    ).map((part) => ({ ...part, word }));
  });
}

/** The names in a file's tags, or in the config's strings, that stand for something. */
export function occurrencesIn(view: ProjectView, file: string): Occurrence[] {
  if (file === view.configFile) return inConfig(view, file);
  const { resolver } = view;
  return view.tagsIn(file).flatMap(({ use, comment }) =>
    wordsOf(use, comment.doc).flatMap((word) => {
      const start = view.textOf(file).offsetOf(placeIn(comment.doc, word.start));
      const resolve = (name: string): Target | undefined =>
        (word.isLink ? resolver.inCode(name, comment) : undefined) ??
        (isShorthand(use.tag, word) ? resolver.resolve(name, 'token', comment) : undefined) ??
        resolver.resolve(name, kindOf(use.tag, word), comment) ??
        (word.isLink ? resolver.resolve(name, 'export', comment) : undefined);
      return partsOf(file, word.text, start, resolve).map((part) => ({ ...part, word, use }));
    }),
  );
}

/** The declaration, or the use of one, at an offset in a file's code. */
export function occurrenceInCode(
  view: ProjectView,
  file: string,
  offset: number,
): Occurrence | undefined {
  if (!isSourceFile(file)) return undefined;
  const source = view.textOf(file);
  const before = /[\w$.]*$/.exec(source.text.slice(Math.max(0, offset - 200), offset))![0];
  const name = before + /^[\w$]*/.exec(source.text.slice(offset))![0];
  const text = name.split('.').at(-1)!;
  const span = text && wordsInCode(source.text, text).find((each) => covers(each, offset));
  if (!span) return undefined;

  const { declarations, imports, reexports } = view.snapshot.sources.read(file);
  const above = declarations.findLast((each) => source.offsetOf(each) <= span.start);
  const site = { file, holder: above && holdsMembers(above) ? above : undefined };
  const { resolver } = view;
  const declared = [`this.${text}`, `${above?.name}.${text}`]
    .map((each) => resolver.inCode(each, site))
    .find((each) => {
      const at = each && declarationOf(view, each);
      return at?.file === file && at.span.start === span.start;
    });
  const link = [...imports, ...reexports].find((each) => each.name === name);
  const target =
    declared ??
    resolver.inCode(name, site) ??
    (link && resolver.exportOf(file, link.from, link.name));
  return target && { file, span, text, target };
}

/** Where a target's name is declared. */
export function declarationOf(
  view: ProjectView,
  target: Target,
): Pick<Occurrence, 'file' | 'span'> | undefined {
  const { kind, name } = target;
  if (kind === 'token') {
    const tag = formatPlace(target.place);
    return occurrencesIn(view, target.place.file).find(
      ({ use, text }) => text === name && formatPlace(use!.place) === tag,
    );
  }
  if (kind === 'code' || kind === 'parameter' || kind === 'import') {
    const { file } = kind === 'import' ? target : target.place;
    const text = view.textOf(file);
    const from = kind === 'import' ? 0 : text.offsetOf(target.place);
    const span = name && wordsInCode(text.text, name).find(({ start }) => start >= from);
    return { file, span: span || { start: from, end: from } };
  }
  const inFile = view.configFile ? occurrencesIn(view, view.configFile) : [];
  return inFile.find(({ word, text }) => word!.declares === kind && text === name);
}

/** The same for one declaration in every project that reads it. */
export function identityOf(view: ProjectView, target: Target): string {
  const { file = '.', ...position } =
    'place' in target ? target.place : 'file' in target ? { file: target.file } : {};
  return `${target.kind} ${target.name} ${formatPlace({ file: view.pathOf(file), ...position })}`;
}

/** Every occurrence of a target in a project's tags and config. With `viaAliases`, those of its aliases too. */
export function occurrencesOf(
  view: ProjectView,
  identity: string,
  viaAliases = false,
): Occurrence[] {
  const isIt = (target: Target | undefined): boolean =>
    target !== undefined && identityOf(view, target) === identity;
  return view.files
    .flatMap((file) => occurrencesIn(view, file))
    .filter(
      ({ target }) => isIt(target) || (viaAliases && 'leadsTo' in target && isIt(target.leadsTo)),
    );
}
