import type { Node } from 'oxc-parser';
import { keyName } from '../../../scanner/parsing/ast/expressions.js';
import { namesIn } from '../../../scanner/parsing/ast/statements.js';
import type { Machine } from '../machine.js';
import { handOver } from './members.js';
import type { Frame, ObjectValue, Term } from '../model.js';
import { lookUp, memberValue, termAt } from '../values.js';

/* The statements of ES modules. CommonJS needs none, since `module` is an object like any other. */

/** Loads what a module imports, which happens before any of its own code runs. */
export function declareImports(machine: Machine, frame: Frame): void {
  const { source } = frame;
  for (const node of source.program.body) {
    if (node.type !== 'ImportDeclaration' || node.importKind === 'type') continue;
    const specifier = node.source.value;
    machine.load({ source, node }, specifier, '*');
    for (const part of node.specifiers) {
      const isNamespace = part.type === 'ImportNamespaceSpecifier';
      const whole = isNamespace ? '*' : 'default';
      const name = part.type === 'ImportSpecifier' ? keyName(part.imported)! : whole;
      const value = machine.load({ source, node }, specifier, name);
      const form = { kind: 'import', specifier, name, isNamespace } as const;
      machine.note('mentions', value, source, part);
      machine.bind(part.local, termAt({ source, node: part }, value, form), frame);
    }
  }
}

/** Carries out an export. Returns whether the statement is one, or an `import … = require()`. */
export function declareExport(machine: Machine, node: Node, frame: Frame): boolean {
  const { source, module } = frame;
  if (!module) return false;
  const site = { source, node };
  const exported = memberValue(module, 'exports') as ObjectValue;
  const publish = (name: string, term: Term | undefined, at: Node): void => {
    if (!term || exported.kind !== 'object') return;
    exported.members.set(name, term);
    handOver(machine, term, { source, node: at });
  };
  const declared = (id: Node): Term | undefined => {
    const binding = source.bindings.get(id);
    return binding && lookUp(binding, frame);
  };
  switch (node.type) {
    case 'ExportNamedDeclaration': {
      const { declaration, specifiers, source: from } = node;
      if (node.exportKind === 'type') return true;
      if (declaration) machine.run([declaration], frame);
      const parts =
        declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
      for (const part of parts)
        for (const id of part && 'id' in part && part.id ? namesIn(part.id) : [])
          publish(id.name, declared(id), parts.length > 1 ? part! : node);
      for (const part of specifiers) {
        const term = from
          ? termAt(site, machine.load(site, from.value, keyName(part.local)!))
          : machine.evaluate(part.local, frame);
        publish(keyName(part.exported)!, term, part);
      }
      return true;
    }
    case 'ExportDefaultDeclaration': {
      const { declaration } = node;
      const id = declaration.type.endsWith('Declaration') && 'id' in declaration && declaration.id;
      if (id) machine.run([declaration], frame);
      publish('default', id ? declared(id) : machine.evaluate(declaration, frame), node);
      return true;
    }
    case 'ExportAllDeclaration': {
      const all = machine.load(site, node.source.value, '*');
      if (node.exported) publish(keyName(node.exported)!, termAt(site, all), node);
      else if (all.kind === 'object')
        for (const [name, { value }] of all.members)
          if (name !== 'default' && !exported.members.has(name))
            exported.members.set(name, termAt(site, value));
      return true;
    }
    case 'TSExportAssignment': {
      const term = machine.evaluate(node.expression, frame);
      module.members.set('exports', term);
      handOver(machine, term, site);
      return true;
    }
    case 'TSImportEqualsDeclaration':
      if (node.moduleReference.type === 'TSExternalModuleReference') {
        const specifier = node.moduleReference.expression.value;
        const form = { kind: 'import', specifier, name: '*', isNamespace: true } as const;
        const value = machine.load(site, specifier, '*');
        machine.note('mentions', value, source, node);
        machine.bind(node.id, termAt(site, value, form), frame);
      }
      return true;
    default:
      return false;
  }
}
