import type {
  AssignmentExpression,
  CallExpression,
  Node,
  Program,
  VariableDeclaration,
} from 'oxc-parser';
import type { Declaration, Doc, SourceModule } from '../../../model/source.js';
import {
  dottedName,
  enumAsUnion,
  isData,
  isFunction,
  literalUnion,
  requiredBy,
  unwrap,
} from '../ast/expressions.js';
import { exportOf, importsOf, type ExportStatement } from '../ast/modules.js';
import { isDirective } from '../ast/statements.js';
import { hasOwnType, usesThis } from '../signatures/call-traits.js';
import { interfaceSummaryOf, readSignature } from '../signatures/signature.js';
import { followReferences } from './aliased-functions.js';
import { readCalls } from './decorators.js';
import { keysOf } from './keys.js';
import { destructuredBy, docImports, requiresOf } from './links.js';
import { memberAt, propertiesOf, readClass, readObject, type FileContext } from './members.js';
import { parentNamedBy } from './references.js';

/** Reads a file's top-level declarations, imports and exports, ESM and CommonJS alike. */
export function readModule(program: Program, file: FileContext, module: SourceModule): void {
  new ModuleReader(file, module).read(program);
}

class ModuleReader {
  /**
   * Exports such as `export { a }`, which are resolved last, since `a` may be declared further
   * down.
   */
  readonly #exported: { local: string; as: string; docs: Doc[] }[] = [];
  readonly #interfaces = new Map<string, { exported?: string; interfaceSummary: string }>();
  readonly #byName = new Map<string, Declaration>();
  /** Where the comments of the current statement start. */
  #docsFrom = 0;

  constructor(
    private readonly file: FileContext,
    private readonly module: SourceModule,
  ) {}

  read(program: Program): void {
    const { comments } = this.file;
    const { module } = this;
    for (const doc of comments.between(0, program.body[0]?.start ?? Infinity)) doc.first = true;

    const documented = docImports(comments.between(0, Infinity));

    let inHeader = true;
    for (const statement of program.body) {
      const [declared, linked, passedOn] = [
        module.declarations,
        module.imports,
        module.reexports,
      ].map(({ length }) => length) as [number, number, number];
      const exported = exportOf(statement);
      if (exported) this.#exportStatement(exported);
      else this.#statement(statement);
      if (inHeader) {
        const passesOn = module.reexports.length > passedOn;
        const imports = module.imports.length > linked || statement.type === 'ImportDeclaration';
        const preamble = imports || isDirective(statement);
        const isHeader = (doc: Doc): boolean =>
          preamble || !!doc.apart || (!!doc.first && !passesOn);
        module.header.push(...comments.takeIf(this.#docsFrom, statement.start, isHeader));
        inHeader = module.declarations.slice(declared).every(({ kind }) => kind === 'type');
      }
      this.#docsFrom = statement.end;
    }

    module.imports.push(...documented);
    // An interface may share its name with a value, which is then the one that counts.
    for (const [name, { exported, interfaceSummary }] of this.#interfaces)
      if (!this.#byName.has(name))
        this.#declareType(name, exported).interfaceSummary = interfaceSummary;

    for (const { local, as, docs } of this.#exported) {
      const declaration = this.#byName.get(local);
      const link = module.imports.find((candidate) => candidate.as === local);
      if (declaration) {
        declaration.exports.push(as);
        declaration.docs.push(...docs);
      } else if (module.constants?.includes(local)) {
        const exports = [as];
        module.declarations.push({ kind: 'value', name: local, line: 0, column: 0, docs, exports });
      } else {
        if (link) module.reexports.push({ ...link, as });
        else module.hidesExports = true;
        module.loose.push(...docs);
      }
    }
    followReferences(module.declarations, this.#byName);
    module.loose.push(...comments.leftOver());
  }

  #exportStatement(exported: ExportStatement): void {
    const { reexports } = this.module;
    switch (exported.kind) {
      case 'declaration':
        return this.#statement(exported.declaration, (name) =>
          exported.isDefault ? 'default' : name,
        );
      case 'list': {
        const { items, from } = exported;
        for (const { local, name, as } of items) {
          if (from !== undefined) reexports.push({ as, from, name });
          else if (items.length > 1) this.#exported.push({ local: name, as, docs: [] });
          else this.#export(as, local, local);
        }
        return;
      }
      case 'star':
        reexports.push({ as: exported.as ?? '', from: exported.from, name: '*' });
        return;
      case 'default':
        return this.#export('default', unwrap(exported.value), exported.value);
      case 'assignment':
        return this.#exportWhole(unwrap(exported.value));
      default:
        return exported satisfies never;
    }
  }

  #statement(node: Node, exportAs?: (name: string) => string): void {
    const { imports } = this.module;
    switch (node.type) {
      case 'ImportDeclaration':
        imports.push(...importsOf(node));
        break;
      case 'TSImportEqualsDeclaration':
        if (node.moduleReference.type === 'TSExternalModuleReference') {
          imports.push({
            as: node.id.name,
            from: node.moduleReference.expression.value,
            name: '*',
          });
        }
        break;
      case 'FunctionDeclaration':
      case 'TSDeclareFunction':
      case 'ClassDeclaration':
        if (node.id) this.#declare(node.id.name, node, node.id, exportAs?.(node.id.name));
        break;
      case 'VariableDeclaration':
        this.#variables(node, exportAs);
        break;
      case 'TSTypeAliasDeclaration':
      case 'TSEnumDeclaration': {
        const declaration = this.#declareType(node.id.name, exportAs?.(node.id.name));
        const isEnum = node.type === 'TSEnumDeclaration';
        declaration.type = isEnum ? enumAsUnion(node) : this.#source(node.typeAnnotation);
        if (isEnum) declaration.keys = keysOf(node);
        break;
      }
      case 'TSInterfaceDeclaration':
        this.#interfaces.set(node.id.name, {
          exported: exportAs?.(node.id.name),
          interfaceSummary: interfaceSummaryOf(node, this.file.text),
        });
        break;
      case 'TSModuleDeclaration':
        if (node.id.type !== 'Identifier') break;
        if (exportAs) this.module.hidesExports = true;
        // A namespace adds members to the class or enum of its name.
        delete this.#byName.get(node.id.name)?.keys;
        break;
      case 'ExpressionStatement':
        if (node.expression.type === 'AssignmentExpression') this.#assignment(node.expression);
        else if (node.expression.type === 'CallExpression') this.#extension(node.expression);
        break;
      default:
        if (/\bexports\b/.test(this.#source(node))) this.module.hidesExports = true;
    }
  }

  #declareType(name: string, exportAs: string | undefined): Declaration {
    const exports = exportAs === undefined ? [] : [exportAs];
    const declaration: Declaration = { kind: 'type', name, line: 0, column: 0, docs: [], exports };
    this.module.declarations.push(declaration);
    if (!this.#byName.has(name)) this.#byName.set(name, declaration);
    return declaration;
  }

  /** A call such as `Object.assign(rules, more)` may add members that cannot be seen. */
  #extension(call: CallExpression): void {
    const target = call.arguments[0] && dottedName(call.arguments[0]);
    if (/\bexports\b/.test(this.#source(call))) this.module.hidesExports = true;
    delete this.#byName.get(target?.split('.')[0] ?? '')?.keys;
  }

  #source(node: Node): string {
    return this.file.text.slice(node.start, node.end);
  }

  #variables(node: VariableDeclaration, exportAs?: (name: string) => string): void {
    for (const { id, init, end } of node.declarations) {
      const value = init && unwrap(init);
      const required = value && requiredBy(value);
      if (required) {
        this.module.imports.push(...requiresOf(id, required));
      } else if (id.type === 'Identifier') {
        const constant = value && isData(value) && !/^(?:Object|New)/.test(value.type);
        if (exportAs || !constant) this.#declare(id.name, value ?? id, id, exportAs?.(id.name));
        else (this.module.constants ??= []).push(id.name);
      } else {
        if (exportAs && id.type !== 'ObjectPattern') this.module.hidesExports = true;
        for (const { value: local } of destructuredBy(id)) {
          if (local.type === 'Identifier')
            this.#declare(local.name, local, local, exportAs?.(local.name));
        }
      }
      if (node.declarations.length > 1) this.#docsFrom = end;
    }
  }

  #assignment({ left, right }: AssignmentExpression): void {
    const target = dottedName(left) ?? '';
    let value = unwrap(right);
    // As in module.exports = exports = …
    while (value.type === 'AssignmentExpression') value = unwrap(value.right);
    if (target === 'module.exports' || target === 'exports') return this.#exportWhole(value);
    const name = /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1];
    if (name === undefined) return this.#addMember(target, value, left);
    if (value.type === 'UnaryExpression') return;
    this.module.commonjs = true;
    this.#export(name, value, left);
  }

  /** `users.list = …`, after `const users = {}`. */
  #addMember(target: string, value: Node, anchor: Node): void {
    const [owner = '', name, deeper] = target.split('.');
    const object = this.#byName.get(owner);
    delete object?.keys;
    if (object?.kind !== 'object' || name === undefined || deeper !== undefined || isData(value))
      return;
    const member = memberAt(name, this.#docsFrom, anchor, this.file);
    readSignature(member, value, this.file.text);
    object.members!.push(member);
  }

  #exportWhole(value: Node): void {
    this.module.commonjs = true;
    const required = requiredBy(value);
    if (required?.name === '*') this.module.reexports.push({ as: '', ...required });
    if (value.type !== 'ObjectExpression') return this.#export('*', value, value);
    // In `module.exports = { … }` the object is the module, so its comment counts as the file's
    // header.
    this.module.header.push(...this.file.comments.take(this.#docsFrom, value.start));
    for (const property of value.properties) {
      const spread = property.type === 'SpreadElement' && requiredBy(property.argument);
      if (spread) this.module.reexports.push({ as: '', ...spread });
      else if (property.type !== 'Property' || property.computed || property.kind !== 'init')
        this.module.hidesExports = true;
    }
    for (const { name, key, value: member, docsFrom } of propertiesOf(value)) {
      this.#docsFrom = docsFrom;
      this.#export(name, member, key);
    }
  }

  /** Exports an expression. Comments up to `anchor` belong to it. */
  #export(as: string, value: Node, anchor: Node): void {
    const required = requiredBy(value);
    if (required) this.module.reexports.push({ as, ...required });
    else if (value.type === 'Identifier') {
      const docs = this.file.comments.take(this.#docsFrom, anchor.start);
      this.#exported.push({ local: value.name, as, docs });
    } else {
      const own = 'id' in value && value.id ? dottedName(value.id) : undefined;
      const name = as === 'default' || as === '*' ? (own ?? '') : as;
      this.#declare(name, value, anchor, as, false);
    }
  }

  #declare(name: string, value: Node, anchor: Node, exportAs?: string, isLocal = true): void {
    const isClass = value.type === 'ClassDeclaration' || value.type === 'ClassExpression';
    // A class's comment may stand between its decorators.
    const docs = this.file.comments.take(this.#docsFrom, isClass ? value.body.start : anchor.start);
    const { line, column } = this.file.locate(anchor.start);
    const exports = exportAs === undefined ? [] : [exportAs];
    const declaration: Declaration = { kind: 'value', name, line, column, docs, exports };

    const keys = keysOf(value);
    if (keys) declaration.keys = keys;
    if (isClass) readClass(declaration, value, this.file);
    else if (value.type === 'ObjectExpression') readObject(declaration, value, this.file);
    else if (value.type === 'NewExpression') {
      const made = unwrap(value.callee);
      if (made.type === 'ClassExpression') readClass(declaration, made, this.file);
      else declaration.parent = parentNamedBy(made);
      declaration.kind = 'instance';
    } else {
      if (isFunction(value)) declaration.kind = 'function';
      if (value.type === 'ArrayExpression') declaration.type = literalUnion(value.elements);
      if (value !== anchor || value.type !== 'Identifier')
        readSignature(declaration, value, this.file.text);
      readCalls(declaration, value);
      if (usesThis(value, this.file.text)) declaration.usesThis = true;
    }
    if (hasOwnType(anchor, value, this.file.text))
      for (const member of [declaration, ...(declaration.members ?? [])]) member.hasOwnType = true;

    // Overloads are one declaration, with the docs of all and the signature of the implementation.
    const overload = this.module.declarations.at(-1);
    if (
      overload?.kind === 'function' &&
      overload.name === name &&
      isFunction(value) &&
      value.type !== 'FunctionExpression' &&
      isLocal
    ) {
      docs.unshift(...overload.docs);
      this.module.declarations.pop();
    }
    this.module.declarations.push(declaration);
    if (isLocal) this.#byName.set(name, declaration);
  }
}
