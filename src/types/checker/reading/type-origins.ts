import { SyntaxKind } from 'native-typescript/ast';
import { SymbolFlags, type Type } from 'native-typescript/sync';
import type { SchemaUse } from '../../../model/types/graph.js';
import {
  originOfPath,
  textOf,
  type Asking,
  type Declarations,
  type Syntax,
} from './declarations.js';
import { NO_BINDINGS, type WrittenForms } from './written-forms.js';

/*
 * A library's type is often computed from something that the project wrote: a schema, as in
 * `z.infer<typeof Pay>`, or a table, as in `typeof users.$inferInsert` and `Insertable<UserTable>`.
 * The computed type has lost that origin's rules and comments, so the origin is found in the source.
 */

/** What an annotation names directly. */
interface Mentions {
  schemas: Omit<SchemaUse, 'isWhole'>[];
  /** The types whose properties may be the columns of a table. */
  tables: Type[];
  /** The project's aliases, interfaces and classes. */
  declarations: Syntax[];
}

/** The members through which a schema gives its type, as in ArkType's `typeof Pay.infer`. */
const INFERRED = /^(?:infer|inferIn|inferOut|_input|_output|_type)$/;

/** The calls that say no more about a value than its type does. */
const PLAIN_WORDS =
  /\b(?:[zv]|object|string|number|boolean|null|array|tuple|record|union|literal|enum|picklist|optional|nullable|nullish|unknown|any|true|false)\b/g;

/** Whether a schema's variable has anything in it but plain calls, keys, and its own name. */
function hasRules(variable: Syntax | undefined): boolean {
  if (!variable) return true;
  const words = textOf(variable.initializer!)
    .replace(/[\w$]+ ?:|\bget [\w$]+\(\) ?\{ ?return|'[\w-]*'|"[\w-]*"/g, '')
    .replace(PLAIN_WORDS, '')
    .match(/[a-z_$][\w$]*/gi);
  return words?.some((word) => word !== variable.name?.text) ?? false;
}

export class TypeOrigins {
  readonly #mentions = new Map<Syntax, Mentions>();

  constructor(
    private readonly declarations: Declarations,
    private readonly forms: WrittenForms,
  ) {}

  /** The schemas from which the type of a field, an alias or a parameter is computed. */
  *schemasOf(declaration: Syntax): Asking<SchemaUse[]> {
    const isWhole = declaration.kind === SyntaxKind.Parameter;
    const schemas = (yield* this.#through(declaration)).flatMap((each) => each.schemas);
    return schemas.map((each) => ({ ...each, isWhole }));
  }

  /** The column that a field of that type was computed from. Undefined unless just one has its name. */
  *columnOf(declaration: Syntax, name: string): Asking<Syntax | undefined> {
    const columns = new Set<Syntax>();
    for (const table of (yield* this.#through(declaration)).flatMap(({ tables }) => tables)) {
      const property = yield* table.getProperty.gen(name);
      if (!property || this.declarations.originOf(property) !== 'project') continue;
      for (const each of this.declarations.of(property)) columns.add(each);
    }
    return columns.size === 1 ? [...columns][0] : undefined;
  }

  /** The mentions of a declaration, and of the aliases and parents that it leads to. */
  *#through(start: Syntax): Asking<Mentions[]> {
    const found: Mentions[] = [];
    const queue = new Set([start]);
    for (const declaration of queue) {
      const mentions = this.#mentions.get(declaration) ?? (yield* this.#read(declaration));
      this.#mentions.set(declaration, mentions);
      found.push(mentions);
      for (const each of mentions.declarations) queue.add(each);
    }
    return found;
  }

  *#read(declaration: Syntax): Asking<Mentions> {
    const mentions: Mentions = { schemas: [], tables: [], declarations: [] };
    if (originOfPath(declaration.getSourceFile().fileName) !== 'project') return mentions;
    const references: Syntax[] = [];
    const visit = (node: Syntax): undefined => {
      // The fields of an object are looked at when they are read, and `keyof` takes only names.
      if (node.kind === SyntaxKind.TypeLiteral || node.operator === SyntaxKind.KeyOfKeyword) return;
      if (node.exprName ?? node.typeName ?? node.qualifier ?? node.expression)
        references.push(node);
      node.forEachChild((child) => (child === node.expression ? undefined : visit(child)));
    };
    for (const node of [declaration.type ?? [], [...(declaration.heritageClauses ?? [])]].flat())
      visit(node);

    for (const node of references) {
      if (node.exprName) {
        yield* this.#readValue(node.exprName, mentions);
        continue;
      }
      const [, form] = yield* this.forms.open({ node, bindings: NO_BINDINGS });
      if (form.kind !== 'name') continue;
      if (this.declarations.originOf(form.symbol) === 'project')
        mentions.declarations.push(...form.declarations);
      else if (form.symbol.flags & SymbolFlags.TypeAlias && form.args[0])
        mentions.tables.push(yield* this.forms.typeOf(form.args[0]));
    }
    return mentions;
  }

  /** Reads the name after a `typeof`. */
  *#readValue(queried: Syntax, mentions: Mentions): Asking<void> {
    const { checker } = this.declarations;
    const member = queried.right?.text ?? '';
    const name = INFERRED.test(member) || member.startsWith('$infer') ? queried.left! : queried;
    const type = yield* checker.getTypeAtLocation.gen(name);
    if (member.startsWith('$infer')) mentions.tables.push(type);
    if (!(yield* type.getProperty.gen('~standard')) && !(yield* type.getProperty.gen('safeParse')))
      return;
    const symbol = yield* this.declarations.symbolAt(name);
    const declared = symbol ? this.declarations.of(symbol) : [];
    const variable = declared.find((each) => each.initializer);
    mentions.schemas.push({ name: textOf(name), hasRules: hasRules(variable) });
  }
}
