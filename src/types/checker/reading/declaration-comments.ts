import { SyntaxKind } from 'native-typescript/ast';
import type { Field, TagIssue } from '../../../model/types/graph.js';
import { docCommentAt } from '../../../text/doc-comment.js';
import type { Annotations, OnIssue } from '../../comments/annotations.js';
import { originOfPath, type Declarations, type Syntax } from './declarations.js';

/**
 * How the mistakes in a comment are reported: not at all where a mapped type may have changed the
 * field's type, and as notes on a record's key and a table's column, which released projects may have.
 */
export type Reporting = 'all' | 'notes' | 'none';

/** Applies a declaration's doc comment. What is wrong with it goes to `issues`. */
export function applyComment(
  holder: Field,
  declaration: Syntax,
  issues: TagIssue[],
  reporting: Reporting,
  { annotations, declarations }: { annotations: Annotations; declarations: Declarations },
): void {
  declarations.dependOnComment(declaration);
  const comment = commentOf(declaration);
  if (!comment) return;
  const onIssue: OnIssue = (at, issue) => {
    // Mistakes in a package's tags are not reported, since the user cannot fix them.
    if (reporting === 'none' || originOfPath(declaration.getSourceFile().fileName) !== 'project')
      return;
    const place = declarations.placeOf(declaration, comment.at + at);
    issues.push({ place, ...(reporting === 'notes' && { severity: 'note' }), ...issue });
  };
  const isTypedef = declaration.kind === SyntaxKind.JSTypeAliasDeclaration;
  const stray =
    isTypedef && /(?<=@prop(?:erty)?\s[^]*\s)@(?!prop|template)\w+(?=[^]*@prop)/.exec(comment.text);
  if (!stray) return annotations.add(holder, comment.text, onIssue);
  onIssue(stray.index, {
    message: `For the compiler, ${stray[0]} ends the typedef of "${holder.name}", so the properties after it are lost.`,
    hint: "Give the field's type a @typedef of its own, in its own comment, and put the tag there.",
  });
}

/** A declaration's doc comment, with its offset in the file. */
function commentOf(node: Syntax): { text: string; at: number } | undefined {
  const { text } = node.getSourceFile();
  let found = docCommentAt(text, node.pos);
  if (text[node.pos] === '@' && node.jsDoc?.[0]) {
    // The compiler synthesized this node from a `@typedef` or `@property` tag.
    const { pos, end } = node.jsDoc[0];
    const prose = /^@\w+\s*\{.*\}\s*\S+\s*(?:- )?([^]*?)[\s*]*$/.exec(text.slice(pos, end))?.[1];
    found =
      node.kind === SyntaxKind.JSTypeAliasDeclaration
        ? ownPartOf(text, node)
        : { text: prose ?? '', at: pos };
  }
  // A carriage return becomes a space and is not removed, so that offsets stay valid.
  return found && { ...found, text: found.text.replace(/\r(?=\n)/g, ' ') };
}

/** A comment may hold several typedefs. The prose at its start belongs to the first. */
function ownPartOf(text: string, { pos }: Syntax): { text: string; at: number } {
  const opening = text.lastIndexOf('/**', pos);
  const at = text.slice(opening, pos).includes('@typedef') ? pos - 1 : opening;
  const next = text.indexOf('@typedef', pos + 1);
  const closing = text.indexOf('*/', pos);
  return { text: text.slice(at, next < 0 ? closing : Math.min(next, closing)), at };
}
