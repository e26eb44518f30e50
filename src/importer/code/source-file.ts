import type { Comment, Node, Program } from 'oxc-parser';
import type { Place } from '../../model/problem.js';
import { isFunction } from '../../scanner/parsing/ast/expressions.js';
import { childrenOf, nodesIn, type Span } from '../../scanner/parsing/ast/tree.js';
import { parseProgram } from '../../scanner/parsing/parse.js';
import { locator } from '../../text/locator.js';
import { isTypeScript } from '../../text/words.js';
import { resolveBindings, type Binding } from './bindings.js';
import { decodeForEditing, type Editable } from './encoding.js';

/** A node, and the file that holds it. */
export interface SourceNode {
  source: SourceFile;
  node: Node;
}

/** One parsed file, with what its names refer to and the habits that edits to it follow. */
export class SourceFile {
  readonly text: string;
  readonly encode: Editable['encode'];
  readonly program: Program;
  readonly comments: Comment[];
  readonly nodes: Node[];
  readonly bindings: Map<Node, Binding>;
  /** Its first syntax error. */
  readonly syntaxError: { message: string; place: Place } | undefined;
  readonly eol: string;
  readonly quote: string;
  readonly semicolon: string;
  /** It is written with `import` and `export`. */
  readonly isModule: boolean;
  readonly #parents = new Map<Node, Node>();
  readonly #locate: ReturnType<typeof locator>;

  constructor(
    readonly file: string,
    readonly bytes: Buffer,
  ) {
    ({ text: this.text, encode: this.encode } = decodeForEditing(bytes));
    const { text } = this;
    const { program, comments, errors } = parseProgram(file, text);
    this.program = program;
    this.comments = comments.filter(({ start }) => !text.startsWith('#!', start));
    this.#locate = locator(text);
    const error = errors.find(({ severity }) => String(severity) === 'Error');
    this.syntaxError = error && {
      message: error.message,
      place: this.placeOf(error.labels[0] ?? program),
    };

    this.nodes = nodesIn(program);
    for (const node of this.nodes)
      for (const child of childrenOf(node)) this.#parents.set(child, node);
    this.bindings = resolveBindings(this.nodes, (node) => this.parentOf(node));

    this.eol = /\r?\n/.exec(text)?.[0] ?? '\n';
    const string = this.nodes.find(
      (node) => node.type === 'Literal' && typeof node.value === 'string',
    );
    this.quote = string ? text[string.start]! : "'";
    const simple = this.nodes.find(({ type }) =>
      /^(?:ImportDeclaration|VariableDeclaration|ExpressionStatement)$/.test(type),
    );
    this.semicolon = !simple || text[simple.end - 1] === ';' ? ';' : '';
    this.isModule =
      isTypeScript(file) || program.body.some(({ type }) => /^(?:Import|Export)/.test(type));
  }

  parentOf(node: Node): Node | undefined {
    return this.#parents.get(node);
  }

  /** The nodes around one, nearest first. */
  ancestorsOf(node: Node): Node[] {
    const found: Node[] = [];
    for (let next = this.parentOf(node); next; next = this.parentOf(next)) found.push(next);
    return found;
  }

  isInFunction(node: Node): boolean {
    return this.ancestorsOf(node).some(isFunction);
  }

  /** The top-level statement that is or holds a node. */
  topOf(node: Node): Node {
    return [node, ...this.ancestorsOf(node)].at(-2)!;
  }

  /** The bindings that a piece of code uses, and that are declared outside it. */
  freeIn(node: Node): Binding[] {
    const used = nodesIn(node).flatMap((each) => this.bindings.get(each) ?? []);
    return [...new Set(used)].filter(
      ({ declaration }) => declaration.start < node.start || declaration.end > node.end,
    );
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  placeOf({ start }: Span): Place {
    return { file: this.file, ...this.#locate(start) };
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  /** Whether only white space stands before an offset in its line. */
  startsLine(offset: number): boolean {
    return this.text.slice(this.lineStart(offset), offset).trim() === '';
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset), offset))![0];
  }

  /** The comments that stand straight above an offset, with no blank line among them. */
  commentsAbove(offset: number): Comment[] {
    const found: Comment[] = [];
    let next = offset;
    for (const comment of this.comments.filter(({ end }) => end <= offset).reverse()) {
      const isNext = /^[ \t\r]*\n?[ \t]*$/.test(this.text.slice(comment.end, next));
      if (!isNext || !this.startsLine(comment.start)) break;
      found.unshift(comment);
      next = comment.start;
    }
    return found;
  }
}
