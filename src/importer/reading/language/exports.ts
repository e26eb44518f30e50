import type { Node } from 'oxc-parser';
import { exportOf, importsOf } from '../../../scanner/parsing/ast/modules.js';
import { namesIn } from '../../../scanner/parsing/ast/statements.js';
import type { NodeOf } from '../../../scanner/parsing/ast/tree.js';
import type { Interpreter } from '../interpreter.js';
import { handOver } from './members.js';
import type { Frame, ObjectValue, Term } from '../model.js';
import { lookUp, memberValue, termAt } from '../values.js';

/* The statements of ES modules. CommonJS needs none, since `module` is an object like any other. */

/** Loads what a module imports, which happens before any of its own code runs. */
export function declareImports(interpreter: Interpreter, frame: Frame): void {
  const { source } = frame;
  for (const node of source.program.body) {
    if (node.type !== 'ImportDeclaration' || node.importKind === 'type') continue;
    const specifier = node.source.value;
    interpreter.load({ source, node }, specifier, '*');
    const links = importsOf(node);
    for (const [index, part] of node.specifiers.entries()) {
      const { name, namespace: isNamespace = false } = links[index]!;
      const value = interpreter.load({ source, node }, specifier, name);
      const form = { kind: 'import', specifier, name, isNamespace } as const;
      interpreter.note('mentions', value, source, part);
      interpreter.bind(part.local, termAt({ source, node: part }, value, form), frame);
    }
  }
}

/** Carries out an `import a = require('a')`. */
export function declareRequire(
  interpreter: Interpreter,
  node: NodeOf<'TSImportEqualsDeclaration'>,
  frame: Frame,
): void {
  if (!frame.module || node.moduleReference.type !== 'TSExternalModuleReference') return;
  const site = { source: frame.source, node };
  const specifier = node.moduleReference.expression.value;
  const form = { kind: 'import', specifier, name: '*', isNamespace: true } as const;
  const value = interpreter.load(site, specifier, '*');
  interpreter.note('mentions', value, frame.source, node);
  interpreter.bind(node.id, termAt(site, value, form), frame);
}

/** Carries out a statement if it is an export, and returns whether it is one. */
export function declareExport(interpreter: Interpreter, node: Node, frame: Frame): boolean {
  const { source, module } = frame;
  const statement = exportOf(node);
  if (!module || !statement) return false;
  const site = { source, node };
  const exported = memberValue(module, 'exports') as ObjectValue;
  const publish = (name: string, term: Term | undefined, at: Node): void => {
    if (!term || exported.kind !== 'object') return;
    exported.members.set(name, term);
    handOver(interpreter, term, { source, node: at });
  };
  const declared = (id: Node): Term | undefined => {
    const binding = source.bindings.get(id);
    return binding && lookUp(binding, frame);
  };
  switch (statement.kind) {
    case 'declaration': {
      const { declaration, isDefault, isTypeOnly } = statement;
      if (isTypeOnly) return true;
      interpreter.run([declaration], frame);
      const parts: Node[] =
        declaration.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
      for (const part of parts)
        for (const id of 'id' in part && part.id ? namesIn(part.id) : [])
          publish(isDefault ? 'default' : id.name, declared(id), parts.length > 1 ? part : node);
      return true;
    }
    case 'list': {
      const { items, from, isTypeOnly } = statement;
      for (const item of isTypeOnly ? [] : items) {
        const term =
          from === undefined
            ? interpreter.evaluate(item.local, frame)
            : termAt(site, interpreter.load(site, from, item.name));
        publish(item.as, term, item.node);
      }
      return true;
    }
    case 'default':
      publish('default', interpreter.evaluate(statement.value, frame), node);
      return true;
    case 'star': {
      const all = interpreter.load(site, statement.from, '*');
      if (statement.as !== undefined) publish(statement.as, termAt(site, all), node);
      else if (all.kind === 'object')
        for (const [name, { value }] of all.members)
          if (name !== 'default' && !exported.members.has(name))
            exported.members.set(name, termAt(site, value));
      return true;
    }
    case 'assignment': {
      const term = interpreter.evaluate(statement.value, frame);
      module.members.set('exports', term);
      handOver(interpreter, term, site);
      return true;
    }
  }
}
