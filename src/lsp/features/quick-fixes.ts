import { posix } from 'node:path';
import { CodeActionKind, type CodeAction, type Range } from 'vscode-languageserver';
import type { Fix } from '../../base/errors.js';
import { specifier } from '../../emit/code/dialect.js';
import { Problems } from '../../model/problem.js';
import { outputStyle } from '../../run/generating.js';
import { declarationExportedAs } from '../../symbols/lookup.js';
import { isSourceFile } from '../../text/words.js';
import { filesMentioning } from '../app-files.js';
import type { Viewed } from '../cursor.js';
import type { Shown } from '../diagnostics.js';
import type { Span } from '../file-text.js';
import { docCommentAt } from '../source-text.js';
import { placeIn } from '../written-tags.js';

/** One edit, in the text that was checked. */
interface Change {
  title: string;
  span: Span;
  text: string;
}

function insertion(title: string, start: number, text: string): Change {
  return { title, span: { start, end: start }, text };
}

function addTag({ view, file }: Viewed, fix: Extract<Fix, { kind: 'tag' }>): Change[] {
  const source = view.textOf(file);
  const title = `Add ${fix.text}`;
  const indentAt = (line: number): [start: number, indent: string] => {
    const start = source.offsetOf({ line, column: 1 });
    return [start, /^[ \t]*/.exec(source.text.slice(start))![0]];
  };
  const { doc } =
    view
      .commentsIn(file)
      .findLast(({ owner }) => owner?.line === fix.line && owner.column === fix.column) ?? {};
  const comment = doc && docCommentAt(source.text, source.offsetOf(placeIn(doc, 0)));
  if (!comment) {
    const [start, indent] = indentAt(fix.line);
    // On a line with other declarations, the comment would go to the first.
    const before = source.text.slice(start, source.offsetOf(fix));
    return /[{};]/.test(before) ? [] : [insertion(title, start, `${indent}/** ${fix.text} */\n`)];
  }
  const [, indent] = indentAt(doc.line);
  const inner = source.text.slice(comment.start + 3, comment.end - 2).replace(/[\s*]*$/, '');
  // A line of its own, since after prose or another tool's tag it might not count.
  const lines = inner.includes('\n') ? inner : `\n${indent} * ${inner.trim()}`;
  const text = `/**${lines}\n${indent} * ${fix.text}\n${indent} */`;
  return [{ title, span: comment, text }];
}

/** JSDoc's `@import` loads nothing, and neither "organize imports" nor a linter takes it for unused. */
function addImport({ view, file }: Viewed, name: string): Change[] {
  const { settings, project, sources } = view.snapshot;
  const style = new Problems().attempt(undefined, () => outputStyle(settings, project, [file]));
  if (!style || !isSourceFile(file) || name === '') return [];
  const dialect = { ...style.dialect, out: posix.dirname(file) };
  const start = /^(?:#!.*\n)?/.exec(view.textOf(file).text)![0].length;
  return filesMentioning(view, name)
    .filter((other) => other !== file && declarationExportedAs(sources.read(other), [name]))
    .map((other) => {
      const from = specifier(posix.basename(file), other, dialect);
      const text = `/** @import { ${name} } from '${from}' */\n\n`;
      return insertion(`Import ${name} from ${from}`, start, text);
    });
}

function changesFor(viewed: Viewed, fix: Fix, { range }: Shown['diagnostic']): Change[] {
  if (fix.kind === 'tag') return addTag(viewed, fix);
  if (fix.kind === 'import') return addImport(viewed, fix.name);
  const { view, file } = viewed;
  const start = view.offsetAt(file, range.start);
  if (start === undefined || !view.textOf(file).text.startsWith(fix.word, start)) return [];
  const span = { start, end: start + fix.word.length };
  return [{ title: `Change to ${fix.text}`, span, text: fix.text }];
}

/** The fixes of those of a file's problems that share a line with `range`. */
export function quickFixes(viewed: Viewed, range: Range, shown: Shown[]): CodeAction[] {
  const actions = new Map<string, CodeAction>();
  for (const { problem, diagnostic } of shown) {
    const { line } = diagnostic.range.start;
    if (line < range.start.line || line > range.end.line) continue;
    for (const fix of problem.fixes ?? []) {
      for (const { title, span, text } of changesFor(viewed, fix, diagnostic)) {
        const at = viewed.view.locate(viewed.file, span);
        if (!at) continue;
        // The routes of one handler have the same fix.
        actions.set(`${span.start} ${title}`, {
          title,
          kind: CodeActionKind.QuickFix,
          diagnostics: [diagnostic],
          // No "fix all" may open a route.
          isPreferred: fix.kind === 'replace',
          edit: { changes: { [at.uri]: [{ range: at.range, newText: text }] } },
        });
      }
    }
  }
  return [...actions.values()];
}
