import { posix } from 'node:path';
import { specifier, usesRequire, type Dialect } from '../../emit/code/dialect.js';
import { isRelative } from '../../scanner/parsing/ast/modules.js';
import type { Binding } from '../code/bindings.js';
import { Edits } from '../code/edits.js';
import type { SourceFile } from '../code/source-file.js';

/** A file as it will be: the old one, with edits. */
export class Draft {
  readonly edits: Edits;
  readonly file: string;

  /** `keeps` says whether a top-level name of the old file is still declared in this one. */
  constructor(
    readonly source: SourceFile,
    readonly keeps: (binding: Binding) => boolean,
  ) {
    this.edits = new Edits(source);
    this.file = source.file;
  }

  quoted(text: string): string {
    return `${this.source.quote}${text}${this.source.quote}`;
  }

  /** A specifier that was written in `from`, as this file has to write it. */
  rebased(written: string, from: string): string {
    if (!isRelative(written) || posix.dirname(from) === posix.dirname(this.file)) return written;
    const path =
      posix.relative(posix.dirname(this.file), posix.join(posix.dirname(from), written)) || '.';
    return isRelative(path) ? path : `./${path}`;
  }

  /** How this file imports another. */
  specifierOf(file: string, dialect: Dialect): string {
    const importExtension = usesRequire(dialect) ? 'none' : dialect.importExtension;
    const path = specifier(this.file, file, { ...dialect, out: '.', importExtension });
    return importExtension === 'none' ? path.replace(/(?<=[^./])\/index$/, '') : path;
  }

  /** A statement that imports names from a file, or without names only loads it. */
  importLine(names: readonly string[], file: string, dialect: Dialect): string {
    const { isModule, semicolon } = this.source;
    const from = this.quoted(this.specifierOf(file, dialect));
    const list = `{ ${names.join(', ')} }`;
    if (isModule) return `import ${names.length > 0 ? `${list} from ` : ''}${from}${semicolon}`;
    return `${names.length > 0 ? `const ${list} = ` : ''}require(${from})${semicolon}`;
  }

  /** Adds an import of an ES module, after the others. */
  addImport(line: string): void {
    const { source } = this;
    const last = source.program.body.findLast(({ type }) => /^(?:TS)?Import/.test(type));
    if (last) this.edits.insertBelow(last, [line]);
    else this.edits.insertAbove(source.program.body[0]!.start, [line]);
  }
}
