import { spell, type Expression } from '../../model/expression.js';
import { printable } from '../../text/printable.js';
import type { Imports } from './imports.js';
import { propertyKey, quote } from './literals.js';

/** The code for a tag's argument. Each name in it is imported. */
export function expressionCode(expression: Expression, imports: Imports): string {
  // Only a regex can still hold a character that has to be spelled out.
  return printable(
    spell(expression, { quote, key: propertyKey, reference: (each) => imports.of(each.import) }),
  );
}
