import { resolve } from 'node:path';
import { SyntaxKind } from 'native-typescript/ast';
import { TypeFlags, type API, type Signature, type Type } from 'native-typescript/sync';
import type { SchemaUse, TagIssue, TypeGraph, TypeNode } from '../../../model/types/graph.js';
import type { TypeAnswer, TypeRequest } from '../../../model/types/request.js';
import { unionOf } from '../../../model/types/union.js';
import { alternativesOf, reachedFrom } from '../../../model/types/walk.js';
import { capitalize } from '../../../text/words.js';
import type { Asking, Declarations, Syntax } from './declarations.js';
import { GraphReader } from './graph-reader.js';
import { ownerOf } from './named-types.js';
import { NO_BINDINGS, type Bindings } from './written-forms.js';

/** How many signatures are read together. Fewer would take more round trips, and more would hold more memory. */
const WAVE = 512;

const FUNCTIONS = new Set([
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.FunctionExpression,
  SyntaxKind.ArrowFunction,
  SyntaxKind.MethodDeclaration,
]);

/** Answers requests about one program. */
export function readSignatures(
  api: API,
  declarations: Declarations,
  root: string,
  requests: readonly TypeRequest[],
): TypeAnswer[] {
  const reader = new GraphReader(declarations);
  const inWaves = <T, R>(items: readonly T[], ask: (item: T) => Asking<R>): R[] => {
    const results: R[] = [];
    for (let from = 0; from < items.length; from += WAVE)
      results.push(...api.batch(...items.slice(from, from + WAVE).map(ask)));
    return results;
  };
  const found = inWaves(requests, (request) => readSignature(request, root, reader));
  const { named, annotations } = reader;
  for (let unread = named.takeUnread(); unread.length > 0; unread = named.takeUnread())
    inWaves(unread, (each) => reader.define(each));
  annotations.settle(named.all);
  for (const each of named.all.values()) {
    if (each.issues?.length === 0) delete each.issues;
    if (each.schemas?.length === 0) delete each.schemas;
  }
  return found.map(({ type: whole, issues, schemas }, index) => {
    const type = fieldIn(whole, requests[index]!.key, named.all);
    return {
      type,
      named: reachedFrom([type], named.all),
      issues: issues.length > 0 ? issues : undefined,
      schemas: schemas?.length ? schemas : undefined,
    };
  });
}

/** The type of one key of a destructured parameter. */
function fieldIn(whole: TypeNode, key: string | undefined, graph: TypeGraph): TypeNode {
  if (key === undefined) return whole;
  const types = alternativesOf(whole, graph).flatMap((node): TypeNode[] => {
    if (node.kind !== 'object')
      return node.kind === 'opaque' || node.kind === 'unknown' ? [node] : [];
    const field = node.fields.find(({ name }) => name === key);
    const type = field?.type ?? node.index?.[0]?.value;
    return [
      ...(type ? [type] : []),
      ...(field && !field.optional ? [] : [{ kind: 'undefined' } as const]),
    ];
  });
  return unionOf(types);
}

function* readSignature(
  request: TypeRequest,
  root: string,
  reader: GraphReader,
): Asking<{ type: TypeNode; issues: TagIssue[]; schemas?: SchemaUse[] }> {
  const { declarations, forms } = reader;
  const { checker } = declarations;
  const { file, line, column, of, written } = request;
  const source = declarations.treeOf(file);
  const anchor = source && nodeAt(source, line, column);
  const fn = anchor && (yield* functionOf(anchor, declarations));
  const parameters = [...(fn?.parameters ?? [])].filter(({ name }) => name?.text !== 'this');
  const made =
    of === 'result' && anchor ? yield* resultOfMade(anchor, fn, declarations) : undefined;
  const declaration =
    of === 'result' ? (made ? anchor : fn) : of === 'text' ? undefined : parameters[of];
  // The compiler reads @param only in JavaScript, and only in the function's own comment.
  if (of === 'text' || !declaration || (written !== undefined && !declaration.type))
    return { type: { kind: 'opaque', reason: 'unresolved', name: written ?? '' }, issues: [] };

  const name =
    capitalize(anchor!.text ?? 'handler') +
    (of === 'result' ? 'Result' : capitalize(declaration.name?.text ?? ''));
  const owner = ownerOf({
    id: `${file}#${line}:${column}:${of}:${request.holder?.export ?? ''}`,
    name,
    file,
  });
  if (made)
    return { type: yield* reader.read(made, undefined, { owner, declaration }), issues: [] };
  const { signature, bindings } = (yield* inherited(request, fn!, root, reader)) ?? {};
  let type: Type;
  if (of === 'result') {
    const returned = yield* (
      signature ?? (yield* checker.getSignatureFromDeclaration.gen(fn!))
    ).getReturnType.gen();
    type = (yield* checker.getAwaitedType.gen(returned)) ?? returned;
  } else if (signature) type = yield* checker.getParameterType.gen(signature, of);
  else if (declaration.type)
    type = yield* forms.typeOf({ node: declaration.type, bindings: NO_BINDINGS });
  else type = yield* checker.getTypeAtLocation.gen(declaration);

  const site = { owner, declaration };
  const node = declaration.type
    ? yield* reader.readDeclared(type, declaration, bindings ?? NO_BINDINGS, site)
    : yield* reader.read(type, undefined, site);
  return { type: node, issues: owner.issues, schemas: owner.schemas };
}

/**
 * The result type of a handler that is wrapped, as in `const show = wrap(fn)`, or annotated, as in
 * `const show: Handler = fn`. It may differ from that of `fn`. Undefined where the result of `fn`
 * should be used, as when the outer one is `any` or `void`.
 */
function* resultOfMade(
  anchor: Syntax,
  fn: Syntax | undefined,
  { checker }: Declarations,
): Asking<Type | undefined> {
  const { initializer: value, type: annotation } = anchor.parent;
  const isMade = value && unwrapped(value).kind === SyntaxKind.CallExpression;
  if (fn && !isMade && !(value && annotation && !fn.type)) return undefined;
  const [signature] = yield* (yield* checker.getTypeAtLocation.gen(anchor)).getCallSignatures.gen();
  const returned = signature && (yield* signature.getReturnType.gen());
  const type = returned && (yield* checker.getAwaitedType.gen(returned));
  const saysNothing = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Void | TypeFlags.Undefined;
  return type && !(fn && type.flags & saysNothing) ? type : undefined;
}

/** The innermost node at a line and column, with lines counted as the scanner counts them. */
function nodeAt(source: Syntax, line: number, column: number): Syntax {
  const text = source.text!;
  const lineEnd = /\r*\n|\r/g;
  lineEnd.lastIndex = text.startsWith('\uFEFF') ? 1 : 0;
  for (let count = 1; count < line; count++) lineEnd.test(text);
  const offset = lineEnd.lastIndex + column - 1;
  for (let node = source; ;) {
    const child = node.forEachChild((each) =>
      each.pos <= offset && offset < each.end ? each : undefined,
    );
    if (!child) return node;
    node = child;
  }
}

/** The function node behind a declaration, looking through wrapper calls and aliases. */
function* functionOf(anchor: Syntax, declarations: Declarations): Asking<Syntax | undefined> {
  let node: Syntax | undefined = anchor;
  const holdsValue = ({ kind, initializer }: Syntax): boolean =>
    FUNCTIONS.has(kind) ||
    initializer !== undefined ||
    kind === SyntaxKind.BinaryExpression ||
    kind === SyntaxKind.ExportAssignment ||
    kind === SyntaxKind.ShorthandPropertyAssignment;
  while (node && (!holdsValue(node) || node.kind === SyntaxKind.Parameter)) node = node.parent;

  for (const seen = new Set<Syntax>(); node && !FUNCTIONS.has(node.kind) && !seen.has(node);) {
    seen.add(node);
    const { checker } = declarations;
    if (node.kind === SyntaxKind.CallExpression) {
      const callee: Syntax = node.expression!;
      const args: Syntax[] = [...node.arguments!].map(unwrapped);
      node =
        callee.name?.text === 'bind'
          ? callee.expression
          : (args.findLast(({ kind }) => FUNCTIONS.has(kind)) ??
            args.findLast(
              ({ kind }) => kind === SyntaxKind.CallExpression || kind === SyntaxKind.Identifier,
            ));
    } else if (node.name && node.kind === SyntaxKind.ShorthandPropertyAssignment) {
      const symbol = yield* checker.getShorthandAssignmentValueSymbol.gen(node);
      node = symbol && declarations.of(symbol).findLast(holdsValue);
    } else if (
      node.kind === SyntaxKind.Identifier ||
      node.kind === SyntaxKind.PropertyAccessExpression
    ) {
      const symbol = yield* declarations.symbolAt(node);
      node = symbol && declarations.of(symbol).findLast(holdsValue);
    } else if (node.kind === SyntaxKind.ArrayLiteralExpression) node = [...node.elements!].at(-1);
    else node = node.initializer ?? node.right ?? node.expression;
  }
  return node && FUNCTIONS.has(node.kind) ? node : undefined;
}

/** The expression inside brackets, `as`, `satisfies` and `!`. */
function unwrapped(node: Syntax): Syntax {
  const wraps = [
    SyntaxKind.ParenthesizedExpression,
    SyntaxKind.AsExpression,
    SyntaxKind.SatisfiesExpression,
    SyntaxKind.NonNullExpression,
  ];
  return wraps.includes(node.kind) ? unwrapped(node.expression!) : node;
}

/** The signature of a generic class's method, with the type arguments that the controller gives it. */
function* inherited(
  { holder }: TypeRequest,
  fn: Syntax,
  root: string,
  { declarations, forms }: GraphReader,
): Asking<{ signature: Signature; bindings: Bindings } | undefined> {
  let home = fn.parent;
  while (home && !home.members) home = home.parent;
  if (!holder || !home?.typeParameters?.length) return undefined;
  const { checker } = declarations;
  const module = yield* checker.getSymbolOfSourceFile.gen(resolve(root, holder.file));
  const name = holder.export === '*' ? 'export=' : holder.export;
  let symbol = module && (yield* checker.getMemberInModuleExports.gen(module, name));
  symbol ??=
    module && [...(yield* module.getExports.gen()).values()].find((each) => each.name === name);
  symbol = yield* declarations.behind(symbol);
  if (!symbol) return undefined;

  const type = yield* (
    holder.isInstance ? checker.getDeclaredTypeOfSymbol : checker.getTypeOfSymbol
  ).gen(symbol);
  const method = yield* checker.getTypeOfPropertyOfType.gen(type, holder.member);
  const [signature] = method ? yield* method.getCallSignatures.gen() : [];
  // A wrapper or an overload has a signature of its own.
  const declared: unknown = signature?.declaration && signature.declaration.resolve();
  if (!signature || declared !== fn) return undefined;
  const { bindings } = yield* forms.surroundings([], declarations.of(symbol), NO_BINDINGS);
  return { signature, bindings };
}
