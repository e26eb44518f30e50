import type { Node, ParseResult } from 'oxc-parser';
import { digest } from '../../text/hash.js';
import { isTypeScript } from '../../text/words.js';
import { isFunction } from './ast/expressions.js';
import { walk, type Span } from './ast/tree.js';
import { needsIsolation } from './isolate.js';
import { parseProgram } from './parse.js';

/** What is left of a file without the parts that cannot matter, to tell whether an edit has changed the rest. */
export interface CodeLines {
  /** It covers the text and the columns of the code, but not the numbers of its lines. */
  hash: string;
  /** Each line that has code: its number, and the offset at which its code ends. */
  lines: [line: number, end: number][];
}

/** The JSDoc tags that give types in a JavaScript file, and what changes how the compiler reads them. */
const TYPE_TAG =
  /@(?:param|arg|argument|returns?|type|template|this|extends|augments|implements|satisfies|enum|class|constructor|private|protected|public|readonly|override)\b|```/;
const DECLARING_TAG = /@(?:typedef|callback|import|overload)\b/;
/** In JavaScript, a function can declare things outside itself, as with `this.a = 1`. */
const DECLARES_IN_JS = /(?:\.\s*[\w$]+|\])\s*(?:\|\||\?\?)?=[^=>]|defineProperty|\/\*\*/;

/** Undefined for a text that does not parse, or may be too deep to. */
function parsed(file: string, text: string): ParseResult | undefined {
  const result = needsIsolation(text) ? undefined : parseProgram(file, text);
  return result?.errors.length === 0 ? result : undefined;
}

function without(text: string, cuts: Span[], literals: string[]): CodeLines {
  let code = '';
  for (const { start, end } of cuts.sort((a, b) => a.start - b.start)) {
    if (start < code.length) continue;
    code += text.slice(code.length, start) + text.slice(start, end).replace(/[^\n]/g, ' ');
  }
  code += text.slice(code.length);
  const kept: string[] = [];
  const lines: CodeLines['lines'] = [];
  let offset = 0;
  code.split('\n').forEach((whole, index) => {
    const line = whole.trimEnd();
    if (line !== '') {
      kept.push(line);
      lines.push([index + 1, offset + line.length]);
    }
    offset += whole.length + 1;
  });
  return { hash: digest(JSON.stringify([kept, literals])), lines };
}

/** The white space in a template literal counts, unlike that at the ends of other lines. */
function literalOf(node: Node): string[] {
  return node.type === 'TemplateElement' ? [node.value.raw] : [];
}

/** The code that decides what a file does when it runs, which is all but its comments. */
export function runningCode(file: string, text: string): CodeLines | undefined {
  const result = parsed(file, text);
  if (!result) return undefined;
  const literals: string[] = [];
  walk(result.program, (node) => void literals.push(...literalOf(node)));
  return without(text, [...result.comments], literals);
}

/** The parts of a comment that give the compiler no type. */
function proseIn({ start, end }: Span, text: string, isTyped: boolean): Span[] {
  const comment = text.slice(start, end);
  if (/^\/\/\/\s*<|@jsx/.test(comment)) return [];
  if (isTyped || !comment.startsWith('/**')) return [{ start, end }];
  if (DECLARING_TAG.test(comment)) return [];
  // The opening stays, since the compiler reads only the last of several doc comments.
  let at = start + 3;
  return comment
    .slice(3)
    .split(/(?=\n[ \t*]*@|\n[ \t]*\*\/$)/)
    .flatMap((block) => {
      const span = { start: at, end: (at += block.length) };
      return TYPE_TAG.test(block) ? [] : [span];
    });
}

/** Whether the doc comment of a JavaScript function declares its result. */
function hasReturnsTag(fn: Node, above: readonly Node[], docs: Span[], text: string): boolean {
  const holds = /^(?:VariableDeclara|Export|MethodDefinition|Property)/;
  let { start } = fn;
  for (let at = above.length; at-- > 0 && holds.test(above[at]!.type);) start = above[at]!.start;
  const doc = docs.findLast(({ end }) => end <= start);
  const isOnlyValue = above.every(
    (node) => node.type !== 'VariableDeclaration' || node.declarations.length === 1,
  );
  if (!doc || !isOnlyValue || text.slice(doc.end, start).trim() !== '') return false;
  const comment = text.slice(doc.start, doc.end);
  return /^\/\*\*(?:[^]*\n)?[ \t*]*@returns?\s*\{/.test(comment) && !DECLARING_TAG.test(comment);
}

/** A top-level `let` is narrowed in a closure only if no function assigns to it. */
function variablesOf({ program }: ParseResult): Set<string> {
  const names = new Set<string>();
  walk(program, (node) => {
    if (node.type !== 'VariableDeclaration' || node.kind === 'const') return !isFunction(node);
    for (const { id } of node.declarations)
      walk(id, (part) => void (part.type === 'Identifier' && names.add(part.name)));
    return false;
  });
  return names;
}

/**
 * The code that decides a file's types. It leaves out prose, route tags, and the body of each function
 * that declares its result.
 */
export function typedCode(file: string, text: string): CodeLines | undefined {
  const result = parsed(file, text);
  if (!result) return undefined;
  const isTyped = isTypeScript(file);
  const cuts = result.comments.flatMap((comment) => proseIn(comment, text, isTyped));
  const variables = variablesOf(result);
  const literals: string[] = [];
  const bodies = new Set<Node>();
  const visit = (node: Node, above: readonly Node[]): boolean => {
    literals.push(...literalOf(node));
    // A function inside an inferred one may assign to its variables.
    if (isFunction(node) && node.body && !above.some(isFunction)) {
      const body = text.slice(node.body.start, node.body.end);
      const isDeclared = isTyped
        ? !!node.returnType
        : hasReturnsTag(node, above, result.comments, text) && !DECLARES_IN_JS.test(body);
      if (isDeclared && !body.split(/[^\p{ID_Continue}$]+/u).some((word) => variables.has(word))) {
        bodies.add(node.body);
        // One character stays, to tell a function from an overload's signature.
        cuts.push({ start: node.body.start + 1, end: node.body.end });
      }
    }
    return !bodies.has(node);
  };
  walk(result.program, visit, true);
  return without(text, cuts, literals);
}
