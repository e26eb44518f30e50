import { readFileSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { setBuffer } from '../base/buffers.js';
import { isInside } from '../base/file-paths.js';
import { real } from '../config/links.js';
import type { Problem } from '../model/problem.js';
import type { SourceModule } from '../model/source.js';
import { INI_NAME } from '../scanner/folders.js';
import { exceedsBracketDepth, needsIsolation, parseIsolated } from '../scanner/parsing/isolate.js';
import { emptyModule, parseSource, tooDeep } from '../scanner/parsing/parse.js';
import { decode } from '../text/decode.js';
import { isSourceFile } from '../text/words.js';
import { FileText, type Span } from './file-text.js';

/** A text, and what the parser made of it. */
export interface Parsed {
  text: FileText;
  module: SourceModule;
}

interface OpenFile {
  uri: string;
  version: number;
  current: FileText;
  /** Made when it is first needed. */
  parsed?: Parsed;
  /** The last version that had no syntax error. */
  good?: Parsed;
  /** The version that the scanner has been given. */
  scanned?: FileText;
}

export function isIni(path: string): boolean {
  return INI_NAME.test(basename(path));
}

function parse(file: string, text: FileText): Parsed {
  const source = { file, text: text.text, lossy: false };
  if (!isSourceFile(file)) return { text, module: emptyModule() };
  if (!needsIsolation(source.text)) return { text, module: parseSource(source) };
  const module = exceedsBracketDepth(source.text) ? tooDeep(file) : parseIsolated([source])[0]!;
  return { text, module };
}

function syntaxErrorIn({ module }: Parsed): Problem | undefined {
  return module.problems.find(({ code }) => code === 'syntax');
}

/** Empty for a file that cannot be read. */
export function savedText(path: string): FileText {
  try {
    return new FileText(decode(readFileSync(path)).text);
  } catch {
    return new FileText('');
  }
}

/**
 * The files that the editor has open, by real path. The scanner is given the last version of each that
 * parsed, so that a half-typed file causes no errors in others.
 */
export class Documents {
  readonly #open = new Map<string, OpenFile>();
  /** Real folders, and the links through which the editor knows them. */
  readonly #links = new Map<string, string>();

  /** Undefined for a document that is no file. */
  pathOf(uri: string): string | undefined {
    if (!uri.startsWith('file:')) return undefined;
    let known = fileURLToPath(uri);
    const path = real(known);
    let folder = path;
    while (folder !== known && basename(folder) === basename(known))
      [folder, known] = [dirname(folder), dirname(known)];
    if (folder !== known) this.#links.set(folder, known);
    return path;
  }

  uriOf(path: string): string {
    const [folder = '', known = ''] = [...this.#links].find(([own]) => isInside(own, path)) ?? [];
    return this.#open.get(path)?.uri ?? pathToFileURL(known + path.slice(folder.length)).href;
  }

  /** Takes a document's new text, and returns its path unless it is none of ours. */
  update(document: TextDocument): string | undefined {
    const { uri, version } = document;
    const path = this.pathOf(uri);
    if (path === undefined || path.includes(`${sep}node_modules${sep}`)) return undefined;
    if (!isSourceFile(path) && !isIni(path) && !path.endsWith('docroute.config.json'))
      return undefined;
    const text = document.getText().replace(/^\uFEFF/, '');
    const current = new FileText(text.replace(/\r\n?/g, '\n'));
    this.#open.set(path, { ...this.#open.get(path), uri, version, current, parsed: undefined });
    return path;
  }

  close(path: string): void {
    this.#open.delete(path);
    setBuffer(path, undefined);
  }

  /** Gives the scanner what has been typed. Call it before each scan. */
  commit(): void {
    for (const [path, file] of this.#open) {
      file.scanned = this.lastGood(path)!.text;
      setBuffer(path, file.scanned.text);
    }
  }

  get paths(): string[] {
    return [...this.#open.keys()];
  }

  versionOf(path: string): number | undefined {
    return this.#open.get(path)?.version;
  }

  /** The text as the user sees it. */
  current(path: string): FileText {
    return this.#open.get(path)?.current ?? savedText(path);
  }

  /** The text that the scanner's places refer to. */
  scanned(path: string): FileText {
    return this.#open.get(path)?.scanned ?? savedText(path);
  }

  /** The last version of an open file that parsed, which may be the saved one. Failing that, its current one. */
  lastGood(path: string): Parsed | undefined {
    const file = this.#open.get(path);
    if (!file) return undefined;
    if (!file.parsed) {
      file.parsed = parse(path, file.current);
      const latest = syntaxErrorIn(file.parsed)
        ? (file.good ?? parse(path, savedText(path)))
        : file.parsed;
      if (!syntaxErrorIn(latest)) file.good = latest;
    }
    return file.good ?? file.parsed;
  }

  /** The syntax error in an open file's current text. */
  syntaxError(path: string): Problem | undefined {
    return this.lastGood(path) && syntaxErrorIn(this.#open.get(path)!.parsed!);
  }

  /** Where the user now sees a span of an earlier text of a file. */
  locate(path: string, span: Span, text: FileText): Location | undefined {
    const current = this.#open.get(path)?.current ?? text;
    const moved = text.moveTo(current, span);
    return moved && { uri: this.uriOf(path), range: current.rangeOf(moved) };
  }
}
