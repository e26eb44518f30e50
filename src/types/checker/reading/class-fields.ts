import { SyntaxKind } from 'native-typescript/ast';
import type { Field, JsonValue } from '../../../model/types/graph.js';
import { originOfPath, textOf, type Asking, type Syntax } from './declarations.js';
import type { TypePosition } from './named-types.js';
import type { Reading } from './reading.js';
import { primitiveOf } from './primitives.js';

const CASTS = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.SatisfiesExpression,
  SyntaxKind.NonNullExpression,
]);

/** class-validator's decorators, but for those that only repeat the field's type. */
const VALIDATOR =
  /^@(?!Is(?:String|Number|Boolean|Array|Object|Date|Enum|Optional|Defined)\b)(Is[A-Z]\w*|(?:Array)?(?:Min|Max)\w*|Array(?:NotEmpty|Unique)|Length|Matches|Contains|Equals)\(/;

/**
 * Reads what a class says of a field outside its comment. No instance is built for a request, so
 * `size = 10` is taken as a default, and what would need the class to run gets a note.
 */
export function* readClassField(
  field: Field,
  declaration: Syntax,
  { owner }: TypePosition,
  reading: Reading,
): Asking<void> {
  const { kind, initializer, modifiers = [] } = declaration;
  if (kind !== SyntaxKind.PropertyDeclaration && kind !== SyntaxKind.Parameter) return;
  if (originOfPath(declaration.getSourceFile().fileName) !== 'project') return;
  const note = (node: Syntax, message: string, hint: string): void =>
    void owner.issues.push({
      severity: 'note',
      place: reading.declarations.placeOf(node),
      message,
      hint,
    });

  for (const modifier of modifiers) {
    const name = modifier.kind === SyntaxKind.Decorator && VALIDATOR.exec(textOf(modifier))?.[1];
    if (name && !field.type.constraints)
      note(
        modifier,
        `@${name}() on "${field.name}" is a decorator, so it is not checked.`,
        "Put a constraint in the field's comment, as in /** @minLength 3 */.",
      );
  }
  // A field such as `readonly kind = 'cat'` tells the members of a union apart, so it has to be sent.
  if (!initializer || field.type.kind === 'literal' || textOf(initializer) === 'undefined') return;
  const value = yield* constantOf(initializer, reading);
  if (value === undefined)
    return note(
      initializer,
      `The initializer of "${field.name}" is not a constant, so a request does not get it.`,
      'Make the field optional, and fill it in where it is used.',
    );
  reading.annotations.proposeDefault(field, value);
  if (field.optional) field.isDerived = true;
}

/** The value of an expression that is made of literals, constants and members of enums. */
function* constantOf(node: Syntax, reading: Reading): Asking<JsonValue | undefined> {
  if (CASTS.has(node.kind)) return yield* constantOf(node.expression!, reading);
  const isList = node.kind === SyntaxKind.ArrayLiteralExpression;
  if (isList || node.kind === SyntaxKind.ObjectLiteralExpression) {
    const entries: [string, JsonValue][] = [];
    for (const each of (isList ? node.elements : node.properties)!) {
      const [key, inner] = isList ? ['', each] : [each.name?.text, each.initializer];
      const value = inner && (yield* constantOf(inner, reading));
      if (key === undefined || value === undefined) return undefined;
      entries.push([key, value]);
    }
    return isList ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  }
  const type = yield* primitiveOf(yield* reading.declarations.checker.getTypeAtLocation.gen(node));
  return type?.kind === 'literal' ? type.value : type?.kind === 'null' ? null : undefined;
}
