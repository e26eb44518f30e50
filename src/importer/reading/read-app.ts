import type { Node } from 'oxc-parser';
import type { RouteTable } from '../../model/table.js';
import { isGenerated } from '../../text/header.js';
import { isSourceFile } from '../../text/words.js';
import type { SourceFile, SourceNode } from '../code/source-file.js';
import type { Workspace } from '../code/workspace.js';
import { GENERATED } from './generated.js';
import { declareImports } from './language/exports.js';
import { evaluate } from './language/expressions.js';
import { follow, touchesRouters } from './language/functions.js';
import { bind, run } from './language/statements.js';
import { Interpreter, type Ending } from './interpreter.js';
import type { Findings, Frame, ObjectValue, Term, Value } from './model.js';
import { specifierOf } from './outside-imports.js';
import { markOutsideUses } from './outside-uses.js';
import { contentsOf, memberValue, termAt } from './values.js';

class Reader extends Interpreter {
  readonly #generated = new Set<SourceFile>();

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
      ? this.#startGenerated(source)
      : memberValue(this.findings.modules.get(file) ?? this.#start(file), 'exports');
    // The default export of a CommonJS module is the module itself.
    const hasDefault = all.kind === 'object' && all.members.has('default');
    return name === '*' || (name === 'default' && !hasDefault) ? all : memberValue(all, name);
  }

  /** Of a generated file only the imports are read, which say when the controllers load. */
  #startGenerated(source: SourceFile): Value {
    if (!this.#generated.has(source)) {
      this.#generated.add(source);
      for (const node of source.nodes) {
        const specifier = specifierOf(node);
        if (specifier !== undefined) this.load({ source, node }, specifier, '*');
      }
    }
    return { kind: 'external', name: GENERATED };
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
    markOutsideUses(this);
  }

  #resume(): void {
    for (const resume of this.postponed) resume();
    this.postponed.length = 0;
    this.conditions = [];
  }
}

/** Works out the routers that an app has once it has started. None of its code is run. */
export function readApp(workspace: Workspace, entry: string, table: () => RouteTable): Findings {
  const reader = new Reader(workspace, table);
  reader.readFrom(entry);
  return reader.findings;
}
