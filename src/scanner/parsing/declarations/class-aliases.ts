import type { Node, Program } from 'oxc-parser';
import type { Declaration, Reference, SourceModule } from '../../../model/source.js';
import { dottedName, keyName, requiredBy, unwrap } from '../ast/expressions.js';
import { exportOf, type ExportStatement } from '../ast/modules.js';
import { propertiesOf, readClass, type FileContext } from './members.js';
import { referenceOf } from './references.js';

/**
 * Reads the ways in which a file gives a class another name: `const B = lib.Base`, destructuring, a
 * property of an object, a namespace. Run it before the declarations are read, which take all comments.
 */
export function readAliases(program: Program, file: FileContext, module: SourceModule): void {
  new AliasReader(file, module).statements(program.body, '', 0);
}

class AliasReader {
  /**
   * Namespaces and `import A = B.C` aliases. They get no `Declaration`, so their exports are
   * recorded as aliases.
   */
  readonly #undeclared = new Set<string>();

  constructor(
    private readonly file: FileContext,
    private readonly module: SourceModule,
  ) {}

  /** `scope` is empty at the top level, and `Outer.Inner.` in a namespace. */
  statements(body: readonly Node[], scope: string, start: number): void {
    const exports = body.map(exportOf);
    body.forEach((node, index) => {
      const [exported, docsFrom] = [exports[index], body[index - 1]?.end ?? start];
      if (exported) this.#export(exported, scope, docsFrom);
      else this.#statement(node, scope, docsFrom);
    });
    // A list comes last, since it may export a name that is declared below it.
    for (const exported of exports) {
      if (exported?.kind !== 'list' || exported.from !== undefined) continue;
      for (const { name, as } of exported.items)
        if (this.#undeclared.has(name)) this.#add(`exports.${as}`, { names: [name] });
    }
  }

  #export(exported: ExportStatement, scope: string, docsFrom: number): void {
    switch (exported.kind) {
      case 'declaration':
        return this.#statement(exported.declaration, scope, docsFrom, scope === '');
      case 'default':
        return this.#value('exports.default', exported.value);
      case 'assignment':
        return this.#assignment('module.exports', exported.value);
      case 'list':
      case 'star':
        return;
      default:
        return exported satisfies never;
    }
  }

  #statement(node: Node, scope: string, docsFrom: number, isExported = false): void {
    switch (node.type) {
      case 'ExpressionStatement':
        if (node.expression.type === 'AssignmentExpression')
          this.#assignment(dottedName(node.expression.left) ?? '', node.expression.right);
        break;
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          if (!init || (requiredBy(unwrap(init)) && isPlainImport(id, unwrap(init)))) continue;
          // A variable may be given another class later.
          const mayChange = node.kind !== 'const' && !referenceOf(init)?.from;
          if (id.type === 'Identifier') this.#value(scope + id.name, init, mayChange);
          else this.#pattern(id, referenceOf(init), scope);
        }
        break;
      case 'TSImportEqualsDeclaration':
        if (node.moduleReference.type === 'TSExternalModuleReference') break;
        this.#add(scope + node.id.name, { names: this.#namesOf(node.moduleReference) });
        this.#noteUndeclared(node.id.name, isExported);
        break;
      case 'TSModuleDeclaration': {
        if (node.declare || node.id.type === 'Literal' || !node.body) break;
        const names = this.#namesOf(node.id);
        if (scope === '') this.#noteUndeclared(names[0]!, isExported);
        return this.statements(node.body.body, `${scope}${names.join('.')}.`, node.body.start);
      }
      case 'ClassDeclaration': {
        if (scope === '' || !node.id) break;
        const declaration: Declaration = {
          kind: 'class',
          name: scope + node.id.name,
          ...this.file.locate(node.id.start),
          docs: this.file.comments.take(docsFrom, node.body.start),
          exports: [],
        };
        readClass(declaration, node, this.file);
        this.module.declarations.push(declaration);
      }
    }
  }

  #namesOf({ start, end }: Node): string[] {
    return this.file.text.slice(start, end).split(/\s*\.\s*/);
  }

  #noteUndeclared(name: string, isExported: boolean): void {
    this.#undeclared.add(name);
    if (isExported) this.#add(`exports.${name}`, { names: [name] });
  }

  #assignment(target: string, value: Node): void {
    const name = target.replace(/^module\./, '');
    const isObject = unwrap(value).type === 'ObjectExpression';
    if (name.includes('.') || (name === 'exports' && isObject)) this.#value(name, value);
    else if (name === 'exports') this.#value('exports.*', value);
  }

  #value(name: string, node: Node, mayChange = false): void {
    const value = unwrap(node);
    if (value.type === 'ObjectExpression') {
      for (const property of propertiesOf(value))
        this.#value(`${name}.${property.name}`, property.value, mayChange);
      return;
    }
    const reference = referenceOf(value);
    // A call is kept only if its argument is named like a class, as in `Audited(Base)`. Most others
    // wrap a handler.
    if (!reference || (reference.computed && !/^\p{Lu}/u.test(reference.names.at(-1) ?? '')))
      return;
    this.#add(name, mayChange ? { ...reference, computed: true } : reference);
  }

  #pattern(node: Node, reference: Reference | undefined, scope: string): void {
    if (!reference) return;
    if (node.type === 'Identifier') return this.#add(scope + node.name, reference);
    if (node.type !== 'ObjectPattern') return;
    for (const property of node.properties) {
      if (property.type !== 'Property') continue;
      const key = keyName(property.key, property.computed);
      if (key !== undefined)
        this.#pattern(property.value, { ...reference, names: [...reference.names, key] }, scope);
    }
  }

  #add(name: string, reference: Reference): void {
    (this.module.aliases ??= []).push({ name, ...reference });
  }
}

/**
 * Whether a `require` is equivalent to an import, as `require('a').b` is and `require('a').b.c` is
 * not. Those are recorded as imports, and need no alias.
 */
function isPlainImport(id: Node, init: Node): boolean {
  const depth = referenceOf(init)?.names.length ?? 0;
  if (id.type !== 'ObjectPattern') return depth <= 1;
  return (
    depth === 0 &&
    id.properties.every((item) => item.type !== 'Property' || item.value.type === 'Identifier')
  );
}
