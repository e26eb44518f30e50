import { join, resolve } from 'node:path';
import { DiagnosticSeverity, type Connection, type Diagnostic } from 'vscode-languageserver';
import { groupBy } from '../base/collections.js';
import { posixRelative } from '../base/file-paths.js';
import { rangeOf } from '../model/problem-range.js';
import type { Note, Problem } from '../model/problem.js';
import { savedText, type Documents } from './documents.js';
import type { FileText } from './file-text.js';
import type { ServedProject } from './served-project.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

/** A problem, and how the editor shows it. */
export interface Shown {
  problem: Problem | Note;
  diagnostic: Diagnostic;
}

/** Sends the projects' problems to the editor, for closed files too. */
export class Diagnostics {
  readonly #shown = new Map<ServedProject, Map<string, Shown[]>>();
  /** What each file's last message held, so that it is not sent again. */
  readonly #sent = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
  ) {}

  in(path: string): Shown[] {
    const all = [...this.#shown.values()].flatMap((byPath) => byPath.get(path) ?? []);
    // Two projects may find the same problem in a file that they share.
    const distinct = groupBy(all, ({ diagnostic }) => JSON.stringify(diagnostic));
    return Array.from(distinct.values(), ([first]) => first!);
  }

  /** Each of the project's `open` files gets a message for its latest text, even if nothing is wrong. */
  publish(project: ServedProject, open: string[]): void {
    const { documents } = this;
    const { root, configFile } = project.home;
    const byPath = new Map<string, Shown[]>();
    const pathOf = ({ file }: Problem | Note): string =>
      file === undefined ? (configFile ?? join(root, 'package.json')) : resolve(root, file);
    for (const [path, problems] of groupBy(project.problems, pathOf)) {
      // The config is only ever loaded from the disk.
      const text = path === configFile ? savedText(path) : documents.scanned(path);
      byPath.set(path, this.#show(path, problems, text));
    }
    for (const path of documents.paths) {
      if (!project.snapshot?.sources.files.has(posixRelative(root, path))) continue;
      const error = documents.syntaxError(path);
      const own = this.#show(path, error ? [error] : [], documents.current(path));
      byPath.set(path, [...own, ...(byPath.get(path) ?? [])]);
    }
    const before = this.#shown.get(project)?.keys() ?? [];
    this.#shown.set(project, byPath);
    for (const path of new Set([...before, ...byPath.keys(), ...open])) this.#send(path);
  }

  #show(path: string, problems: (Problem | Note)[], text: FileText): Shown[] {
    const lines = problems.length > 0 ? text.text.split('\n') : [];
    return problems.flatMap((problem) => {
      const { severity, code, message, hint } = problem;
      const word = rangeOf(problem, lines);
      const [start, end] = word ? [text.offsetOf(word.start), text.offsetOf(word.end)] : [0, 0];
      const range = this.documents.locate(path, { start, end }, text)?.range;
      if (!range) return [];
      const diagnostic = { range, severity: SEVERITIES[severity], code, source: 'docroute' };
      return {
        problem,
        diagnostic: { ...diagnostic, message: hint ? `${message}\n${hint}` : message },
      };
    });
  }

  #send(path: string): void {
    const message = {
      uri: this.documents.uriOf(path),
      version: this.documents.versionOf(path),
      diagnostics: this.in(path).map(({ diagnostic }) => diagnostic),
    };
    const json = JSON.stringify(message);
    if (this.#sent.get(path) === json) return;
    this.#sent.set(path, json);
    void this.connection.sendDiagnostics(message);
  }
}
