import type { Node } from 'oxc-parser';
import type { RouteTable } from '../../model/table.js';
import { isGenerated } from '../../text/header.js';
import { isSourceFile } from '../../text/words.js';
import type { SourceNode } from '../code/source-file.js';
import { isType } from '../../scanner/parsing/ast/statements.js';
import type { Workspace } from '../code/workspace.js';
import { GENERATED } from './generated.js';
import { declareImports } from './language/exports.js';
import { evaluate } from './language/expressions.js';
import { follow, touchesRouters } from './language/functions.js';
import { bind, run } from './language/statements.js';
import { Interpreter, type Ending } from './interpreter.js';
import type { Findings, Frame, ObjectValue, Term, Value } from './model.js';
import { contentsOf, memberValue, routersIn, termAt } from './values.js';

class Reader extends Interpreter {
  evaluate(node: Node, frame: Frame): Term {
    const term = evaluate(this, node, frame);
    this.note('mentions', term.value, frame.source, node);
    return term;
  }

  run(statements: readonly Node[], frame: Frame, mayPause?: boolean): Ending {
    return run(this, statements, frame, mayPause);
  }

  bind(pattern: Node, term: Term, frame: Frame): void {
    bind(this, pattern, term, frame);
  }

  load(site: SourceNode, specifier: string, name: string): Value {
    const target = this.workspace.resolve(site.source.file, specifier);
    if (typeof target === 'object' && isSourceFile(target.file)) {
      this.findings.loads.push({ source: site.source, node: site.node, file: target.file });
      return this.exportOf(target.file, name);
    }
    const value: Value = {
      kind: 'external',
      name: typeof target === 'object' ? target.file : specifier,
    };
    return name === '*' ? value : memberValue(value, name);
  }

  exportOf(file: string, name: string): Value {
    const source = this.workspace.open(file);
    const all: Value = isGenerated(source.text)
      ? { kind: 'external', name: GENERATED }
      : memberValue(this.findings.modules.get(file) ?? this.#start(file), 'exports');
    // The default export of a CommonJS module is the module itself.
    const hasDefault = all.kind === 'object' && all.members.has('default');
    return name === '*' || (name === 'default' && !hasDefault) ? all : memberValue(all, name);
  }

  #start(file: string): ObjectValue {
    const source = this.workspace.open(file);
    const { conditions, iteration } = this;
    const site = { source, node: source.program };
    const [module, exported] = [0, 1].map((): ObjectValue => ({
      kind: 'object',
      ...site,
      members: new Map(),
      conditions,
    })) as [ObjectValue, ObjectValue];
    module.members.set('exports', termAt(site, exported));
    this.findings.modules.set(file, module);
    const frame: Frame = { source, variables: new Map(), conditions, module };
    // A module runs once, also where a loop asks for it.
    this.iteration = undefined;
    declareImports(this, frame);
    this.run(source.program.body, frame);
    [this.conditions, this.iteration] = [conditions, iteration];
    return module;
  }

  readFrom(entry: string): void {
    const exported = this.exportOf(entry, '*');
    this.#resume();
    // An entry may only export the function or the class that makes the app.
    for (const value of contentsOf(exported)) {
      if (this.findings.routers.some(({ isApp }) => isApp)) break;
      if (value.kind !== 'function' || !touchesRouters(value)) continue;
      follow(this, value, [], value);
      this.#resume();
    }
    this.#loseUnreached();
  }

  #resume(): void {
    for (const resume of this.postponed) resume();
    this.postponed.length = 0;
    this.conditions = [];
  }

  /** A function that was not followed may use a router at any later time. */
  #loseUnreached(): void {
    const { modules, values, evaluated } = this.findings;
    for (const { source } of modules.values()) {
      for (const binding of new Set(source.bindings.values())) {
        const value = values.get(binding);
        const unreached = binding.references.filter((node) => !evaluated.has(node));
        if (!value || unreached.length === 0) continue;
        const isOnlyApp = routersIn(value).every(({ isApp }) => isApp);
        for (const node of routersIn(value).length > 0 ? unreached : []) {
          const adds = /^\s*\.(?:use|route|all|post|put|patch|delete|get\([^()]*,)/;
          if (source.ancestorsOf(node).some(isType)) continue;
          if (!isOnlyApp || adds.test(source.text.slice(node.end, node.end + 200)))
            this.lose(value, { source, node });
        }
      }
    }
  }
}

/** Works out the routers that an app has once it has started. None of its code is run. */
export function readApp(workspace: Workspace, entry: string, table: () => RouteTable): Findings {
  const reader = new Reader(workspace, table);
  reader.readFrom(entry);
  return reader.findings;
}
