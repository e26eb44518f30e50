import type { Node } from 'oxc-parser';
import { remember } from '../../base/collections.js';
import type { RouteTable } from '../../model/table.js';
import type { SourceNode, SourceFile } from '../code/source-file.js';
import type { Workspace } from '../code/workspace.js';
import type {
  Condition,
  Findings,
  Frame,
  ExpressLayer,
  Router,
  RunningStatement,
  Term,
  Value,
} from './model.js';
import { routersIn } from './values.js';

/** How a statement ended. A `return` has its result. */
export type Ending = { result?: Term } | undefined;

/** The state of one reading. Its parts call each other through the abstract methods. */
export abstract class Interpreter {
  readonly findings: Findings = {
    routers: [],
    modules: new Map(),
    loads: [],
    unfollowed: [],
    mentions: new Map(),
    handovers: new Map(),
    followed: new Map(),
    values: new Map(),
    finished: [],
    idle: new Set(),
    evaluated: new Set(),
    environments: new Set(),
  };
  /** Those that the running code stands under. */
  conditions: readonly Condition[] = [];
  iteration: Term | undefined;
  readonly running: RunningStatement[] = [];
  /** The functions that are being followed. */
  readonly calling = new Set<Node>();
  /** What goes on after an `await`, once the code that did not wait has run. */
  readonly postponed: (() => void)[] = [];
  layerCount = 0;

  /** `table` gives the routes behind a generated `registerRoutes`. */
  constructor(
    readonly workspace: Workspace,
    readonly table: () => RouteTable,
  ) {}

  abstract evaluate(node: Node, frame: Frame): Term;
  /** With `mayPause`, what follows the first `await` is postponed. */
  abstract run(statements: readonly Node[], frame: Frame, mayPause?: boolean): Ending;
  /** Gives the names in a pattern their values. */
  abstract bind(pattern: Node, term: Term, frame: Frame): void;
  /** The export `name` of what a specifier names, or with `*` all of it. */
  abstract load(site: SourceNode, specifier: string, name: string): Value;
  abstract exportOf(file: string, name: string): Value;

  under<T>(condition: Condition, work: () => T): T {
    const before = this.conditions;
    this.conditions = [...before, condition];
    const result = work();
    this.conditions = before;
    return result;
  }

  /** The conditions that have come since something was made. */
  since(made: { conditions: readonly Condition[] }): Condition[] {
    return this.conditions.filter((condition) => !made.conditions.includes(condition));
  }

  note(kind: 'mentions' | 'handovers', value: Value, source: SourceFile, node: Node): void {
    if (value.kind === 'router' || value.kind === 'function')
      remember(this.findings[kind], value, () => []).push({
        source,
        node,
        iteration: this.iteration,
      });
  }

  add(
    router: Router,
    { source, node }: SourceNode,
    own: Pick<ExpressLayer, 'kind'> & Partial<ExpressLayer>,
  ): void {
    router.layers.push({
      router,
      source,
      node,
      order: this.layerCount++,
      paths: ['/'],
      items: [],
      functions: [],
      conditions: this.since(router),
      iteration: this.iteration,
      during: [...this.running],
      ...own,
    });
  }

  /** Code that is not followed has got hold of a value, and may do anything to the routers in it. */
  lose(value: Value, site: SourceNode): void {
    if (value.kind === 'list') value.isOpen = true;
    for (const router of routersIn(value)) {
      if (!router.isApp) router.escape ??= site;
      this.add(router, site, { kind: 'opaque' });
    }
  }
}
