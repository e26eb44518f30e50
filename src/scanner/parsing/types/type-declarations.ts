import type { Node, Program, TSEnumDeclaration, VariableDeclarator } from 'oxc-parser';
import type { SourceModule } from '../../../model/source.js';
import type { TypeDeclaration, TypeSyntax } from '../../../model/types/syntax.js';
import { dottedName, keyName, unwrap } from '../ast/expressions.js';
import { exportOf, type ExportStatement } from '../ast/modules.js';
import {
  commentBefore,
  literalOf,
  nameOf,
  objectOf,
  OTHER,
  referenceTo,
  syntaxOf,
} from './type-syntax.js';

type ExportedName = [local: string | undefined, as: string];

/** Records the types that a file declares at its top level. `parse` reads a type in JSDoc's spelling. */
export function readTypes(
  program: Program,
  text: string,
  module: SourceModule,
  parse: (written: string) => TypeSyntax,
): void {
  const types = new Map<string, TypeDeclaration>();
  const lists: TypeDeclaration[] = [];
  const typeParameters: string[] = [];
  const exported: ExportedName[] = [];
  let from = 0;
  for (const statement of program.body) {
    const exportStatement = exportOf(statement);
    const { node = statement, names = [] } = exportStatement ? partsOf(exportStatement) : {};
    exported.push(...names);
    const type = declaredBy(node, text);
    const name = type && 'id' in node && node.id ? nameOf(node.id) : undefined;
    if (name !== undefined) {
      // Declarations of one name are merged, which is the checker's work.
      const own: TypeDeclaration = { name, exports: [], type: types.has(name) ? OTHER : type! };
      if (own.type !== OTHER) addDetails(own, node, commentBefore(statement, from, text));
      types.set(name, own);
      if (exportStatement?.kind === 'declaration')
        exported.push([name, exportStatement.isDefault ? 'default' : name]);
    } else if (node.type === 'VariableDeclaration')
      lists.push(...node.declarations.flatMap((each) => listOf(each, !!exportStatement, text)));
    if (!node.type.startsWith('TS')) addTypeParameters(node, typeParameters);
    from = statement.end;
  }
  for (const [local = '', as] of exported) {
    types.get(local)?.exports.push(as);
    lists.find(({ name }) => name === local)?.exports.push(as);
  }
  const all = [
    ...types.values(),
    ...lists,
    ...(text.includes('@typedef') ? typedefsIn(text, parse) : []),
  ];
  if (text.includes('@template')) {
    for (const [, names] of text.matchAll(/@template\s+(?:\{.*?\}\s*)?\[?([\w$]+(?:, *[\w$]+)*)/g))
      typeParameters.push(...names!.split(/, */));
  }
  if (all.length > 0) module.types = all;
  if (typeParameters.length > 0) module.typeParameters = typeParameters;
}

/** The node in an export that may declare a type, and the names that it exports without declaring them. */
function partsOf(exported: ExportStatement): { node?: Node; names?: ExportedName[] } {
  switch (exported.kind) {
    case 'declaration':
      return { node: exported.declaration };
    case 'default':
      return { node: exported.value, names: [[dottedName(exported.value), 'default']] };
    case 'list':
      if (exported.from !== undefined) return {};
      return { names: exported.items.map(({ name, as }) => [name, as]) };
    case 'star':
    case 'assignment':
      return {};
  }
}

function addDetails(declaration: TypeDeclaration, node: Node, comment: string | undefined): void {
  if (comment !== undefined) declaration.comment = comment;
  if ('typeParameters' in node && node.typeParameters)
    declaration.parameters = node.typeParameters.params.map(({ name }) => name.name);
  if (node.type === 'TSEnumDeclaration')
    declaration.names = node.body.members.map(({ id }) => keyName(id) ?? '');
}

/** The type that a declaration defines. Undefined for one that defines none, such as a function. */
function declaredBy(node: Node, text: string): TypeSyntax | undefined {
  switch (node.type) {
    case 'TSTypeAliasDeclaration':
      return syntaxOf(node.typeAnnotation, text);
    case 'TSEnumDeclaration':
      return enumOf(node);
    case 'TSInterfaceDeclaration': {
      const own = objectOf(node.body.body, node.body.start, text);
      if (node.extends.length === 0) return own;
      if (typeof own === 'string' || own.kind !== 'object') return OTHER;
      const parents = node.extends.map(({ expression, typeArguments }) =>
        referenceTo(expression, typeArguments?.params, text),
      );
      return { ...own, parents };
    }
    case 'ClassDeclaration':
    case 'TSModuleDeclaration':
    case 'TSImportEqualsDeclaration':
      return OTHER;
    default:
      return undefined;
  }
}

function enumOf({ body, declare }: TSEnumDeclaration): TypeSyntax {
  let next = declare ? undefined : 0;
  const members = body.members.map(({ initializer }): TypeSyntax => {
    const counted: TypeSyntax = next === undefined ? OTHER : { kind: 'literal', value: next };
    const member = initializer ? literalOf(initializer) : counted;
    const value =
      typeof member === 'object' && member.kind === 'literal' ? member.value : undefined;
    next = typeof value === 'number' && !declare ? value + 1 : undefined;
    return member;
  });
  return members.length > 0 ? { kind: 'union', members } : OTHER;
}

/** A constant array of literals, for `(typeof ROLES)[number]`. */
function listOf(
  { id, init }: VariableDeclarator,
  isExported: boolean,
  text: string,
): TypeDeclaration | [] {
  const list = init && unwrap(init);
  if (list?.type !== 'ArrayExpression' || id.type !== 'Identifier') return [];
  const members = list.elements.map(literalOf);
  if (members.includes(OTHER)) return [];
  const isConstant =
    init?.type === 'TSAsExpression' &&
    init.expression === list &&
    syntaxOf(init.typeAnnotation, text) === 'const' &&
    !id.typeAnnotation;
  const exports = isExported ? [id.name] : [];
  return {
    name: id.name,
    exports,
    type: { kind: 'union', members },
    isList: true,
    ...(!isConstant && { isRough: true }),
  };
}

/** The type parameters of a class, of a function, and of the functions that a declaration holds. */
function addTypeParameters(node: Node | null | undefined, names: string[]): void {
  if (!node) return;
  if ('typeParameters' in node)
    for (const { name } of node.typeParameters?.params ?? []) names.push(name.name);
  const add = (inner: Node | null): void => addTypeParameters(inner, names);
  if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression')
    node.body.body.forEach(add);
  else if (node.type === 'VariableDeclaration')
    for (const { init } of node.declarations) add(init && unwrap(init));
  else if (node.type === 'ObjectExpression') node.properties.forEach(add);
  else if (node.type === 'CallExpression') node.arguments.forEach(add);
  else if ('key' in node && 'value' in node) add(node.value);
}

function typedefsIn(text: string, parse: (written: string) => TypeSyntax): TypeDeclaration[] {
  const found = text.matchAll(/(\/\*\*[\s*]*)?@typedef\s*(?:\{(.*)\}\s*)?([\w$]+)([\s*]*\*\/)?/g);
  return Array.from(found, ([, opening, written, name, closing]) => ({
    name: name!,
    exports: [name!],
    type: written === undefined ? OTHER : parse(written),
    // A comment with more than the `@typedef`, such as `@property` tags, is left to the checker.
    ...(!(opening && closing) && { isRough: true }),
  }));
}
