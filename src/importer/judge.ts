import { remember, unique } from '../base/collections.js';
import { InputError } from '../base/errors.js';
import { formatPath } from '../model/path/segments.js';
import { parsePath } from '../model/path/syntax.js';
import { formatPlace, type Problem } from '../model/problem.js';
import type { Route } from '../model/route.js';
import { describeRoute } from '../model/listing.js';
import { eagerNodesIn } from './code/syntax.js';
import type { SourceFile } from './code/source-file.js';
import type { Workspace } from './code/workspace.js';
import { labelOf, mainApp, middlewareText, placeText, type OldApp } from './planning/old-app.js';
import type { Plan } from './planning/plan.js';
import type { DraftTable } from './project/draft-table.js';
import { Comparison, type Difference } from './proof/compare.js';
import { joinPaths } from './proof/placements.js';
import { traceOf, type Probe, type Trace, type Visit } from './proof/trace.js';
import type { Findings, Layer, Router } from './reading/model.js';
import { readApp } from './reading/read-app.js';
import type { Rewritten } from './rewrite.js';
import { isApiBlock } from './rewriting/cutting.js';

/** Whether loading a file does more than declare things. */
function hasEffects({ program, text }: SourceFile): boolean {
  const isExport = (start: number): boolean =>
    /^(?:module\.)?exports\b/.test(text.slice(start, start + 16));
  return program.body.some((node) => {
    if (node.type === 'ImportDeclaration') return node.specifiers.length === 0;
    if (node.type === 'ExpressionStatement' && !isExport(node.start)) return !node.directive;
    // A model registers itself under its name.
    const isModel = (start: number, end: number): boolean =>
      /\b(?:model|define)$/.test(text.slice(start, end));
    return /Statement$/.test(node.type) && node.type !== 'ExpressionStatement'
      ? true
      : eagerNodesIn(node).some(
          (it) => it.type === 'CallExpression' && isModel(it.callee.start, it.callee.end),
        );
  });
}

/**
 * Proves one attempt: builds on the real route table of the rewritten sources, reads the rewritten app,
 * and takes every probe through both. What fails becomes a lesson for the next attempt.
 */
export class Judge {
  readonly #imported: Set<Layer>;
  /** The old route behind each generated one. */
  readonly #origins = new Map<Route, Layer>();
  /** How much of each route's code this attempt had lifted. */
  readonly #tried = new Map<Layer, 'nothing' | 'handler' | 'all'>();
  #isSound = true;

  constructor(
    private readonly old: OldApp,
    private readonly plan: Plan,
    private readonly rewritten: Rewritten,
    private readonly draft: DraftTable,
  ) {
    this.#imported = new Set(plan.chains.map(({ layer }) => layer));
  }

  /** Whether the rewritten app does what the old one did. `after` holds the generated files too. */
  accepts(after: Workspace, entry: string): boolean {
    this.#checkProblems();
    if (this.#isSound) this.#checkTable();
    if (!this.#isSound) return false;
    let findings: Findings;
    try {
      findings = readApp(after, entry, () => this.draft.table);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#leave(
        this.#imported,
        `The rewritten code would not load: ${error.message.replace(/\.$/, '')}`,
      );
      return false;
    }
    this.#checkFiles(findings, after);
    const app = mainApp(findings);
    if (!app) this.#leave(this.#imported, 'The rewritten code would make no app');
    else if (this.#isSound) this.#checkTraces(app);
    return this.#isSound;
  }

  #leave(layers: Iterable<Layer>, reason: string): void {
    this.#isSound = false;
    for (const layer of layers)
      if (!this.plan.lessons.left.has(layer)) this.plan.lessons.left.set(layer, reason);
  }

  /** Gives routes another try with more of their code exported by a companion, before they are left. */
  #retry(layers: Iterable<Layer>, reason: string): void {
    this.#isSound = false;
    for (const layer of layers) {
      const tried = remember(
        this.#tried,
        layer,
        () => this.plan.lessons.lifted.get(layer) ?? 'nothing',
      );
      if (tried === 'all') this.#leave([layer], reason);
      else this.plan.lessons.lifted.set(layer, tried === 'nothing' ? 'handler' : 'all');
    }
  }

  /** The routes of the handler at a place, or else those of its file. */
  #routesAt({ file, line = 0 }: Partial<Problem>): Layer[] {
    const inFile = this.rewritten.handlers.filter((it) => it.file === file);
    if (inFile.length === 0) return [];
    const { declarations, header } = this.draft.sources.read(file!);
    const members = declarations
      .flatMap((it) => [it, ...(it.members ?? [])])
      .sort((a, b) => a.line - b.line);
    const isInHeader = header.some(
      (doc) => line >= doc.line && line < doc.line + doc.columns.length,
    );
    const name = isInHeader ? undefined : members.find((it) => it.line >= line)?.name;
    const own = inFile.filter((it) => it.name === name);
    return (own.length > 0 ? own : inFile).map(({ chain }) => chain.layer);
  }

  #checkProblems(): void {
    const { draft, rewritten } = this;
    const { lessons } = this.plan;
    const grave = draft.generated.size > 0 ? [] : draft.problems.list();
    const errors = grave.some(({ severity }) => severity === 'error')
      ? grave.filter(({ severity }) => severity === 'error')
      : grave;
    const tags = errors.flatMap(({ code, message }) =>
      code === 'unknown-tag' ? (/@([\w-]+)/.exec(message)?.[1]?.toLowerCase() ?? []) : [],
    );
    const fresh = tags.filter((name) => !lessons.ignoreTags.has(name));
    for (const name of fresh) lessons.ignoreTags.add(name);
    this.#isSound = errors.length === 0;
    for (const problem of fresh.length > 0 ? [] : errors) {
      const routes = this.#routesAt(problem);
      const message = problem.message.replace(/\.$/, '');
      const reason = `docroute would refuse its tags: ${message}`;
      if (routes.length > 0 && problem.code.endsWith('-route')) this.#leave(routes, reason);
      else if (routes.length > 0) this.#retry(routes, reason);
      else if (rewritten.changes.has(problem.file ?? ''))
        this.#leave(this.#imported, `The rewritten ${problem.file} would not load: ${message}`);
      else
        throw new InputError(
          problem.code,
          `${formatPlace(problem)} ${problem.message}`.trim(),
          problem.hint ?? 'Mend it, and import again.',
        );
    }
  }

  /** The table has each imported route, with a handler that is called as before, and no route besides. */
  #checkTable(): void {
    const { table } = this.draft;
    const before = new Set(
      this.old.generated?.table!.table.routes.map(
        (route) => `${route.controller.file} ${describeRoute(route)}`,
      ),
    );
    const open = new Set(
      table.routes.filter(
        (route) => !before.has(`${route.controller.file} ${describeRoute(route)}`),
      ),
    );
    const served = new Set<Route>();
    for (const { chain, file, name } of this.rewritten.handlers) {
      const { layer, prefixes, path } = chain;
      const paths = parsePath(joinPaths([...prefixes, path]))
        .flatMap(withAndWithout)
        .map(formatPath);
      const alike = [...open].filter(
        (route) =>
          route.controller.file === file &&
          paths.includes(formatPath(route.segments).replaceAll('?', '')) &&
          (layer.method ? route.methods.join() === layer.method : route.methods.length > 1),
      );
      const named = alike.filter(({ action }) => action.split('.').at(-1) === name);
      const routes = named.length > 0 ? named : alike;
      const bound = routes.find(({ call }) => call);
      if (routes.length === 0) this.#retry([layer], 'docroute would not find its handler');
      else if (bound)
        this.#leave(
          [layer],
          bound.call!.native || bound.call!.arguments.length === 0
            ? 'docroute would send what its handler returns, which Express ignores'
            : 'docroute would bind the parameters of its handler, in place of passing (req, res, next)',
        );
      for (const route of routes) {
        served.add(route);
        this.#origins.set(route, layer);
      }
    }
    for (const route of this.#isSound ? open : []) {
      if (served.has(route)) continue;
      const routes = this.#routesAt(route.place);
      if (routes.length > 0)
        this.#retry(routes, `Its tags would also make the route ${describeRoute(route)}`);
      else
        throw new InputError(
          'unserved-route',
          `The tag at ${formatPlace(route.place)} makes ${describeRoute(route)}, which the app does not serve now, and which an import would open.`,
          'If the route is meant, generate the route files and call registerRoutes first. If not, remove the tag.',
        );
    }
  }

  /** No API block is lost, and what did something when it was loaded is still loaded. */
  #checkFiles({ modules }: Findings, after: Workspace): void {
    const { changes } = this.rewritten;
    const blocks = (source: SourceFile | undefined): number =>
      source?.comments.filter(isApiBlock).length ?? 0;
    const origins = new Set([...modules.values()].map(({ source }) => source.origin));
    for (const [file, { source }] of this.old.findings.modules) {
      const now = changes.has(file) && !changes.get(file)!.bytes ? undefined : after.open(file);
      if (blocks(now) < blocks(source))
        this.#leave(
          [...this.#imported].filter((it) => it.source === source),
          'An API block that stands inside its code would be lost',
        );
      const isStillLoaded = modules.has(file) || (!now && origins.has(file));
      if (
        isStillLoaded ||
        !now ||
        !hasEffects(now) ||
        (!this.#isSound && this.plan.lessons.alsoLoads.has(file))
      )
        continue;
      if (this.plan.lessons.alsoLoads.has(file))
        this.#leave(this.#imported, `${file} would no longer be loaded`);
      this.plan.lessons.alsoLoads.add(file);
      this.#isSound = false;
    }
  }

  #layerOf({ route, layer }: Visit): Layer | undefined {
    const own = route ? this.#origins.get(route) : layer;
    return own && this.#imported.has(own) ? own : undefined;
  }

  #checkTraces(app: Router): void {
    const { old } = this;
    const { lessons } = this.plan;
    const comparison = new Comparison(this.plan.removal.layers);
    const failures: [Probe, Trace, Trace, Difference][] = [];
    const outranked: [Layer, Layer][] = [];
    for (const [probe, before] of old.traces) {
      const after = traceOf(app, probe, old.paths);
      const difference = comparison.between(before, after, probe);
      if (!difference) continue;
      failures.push([probe, before, after, difference]);
      const [was, is] = [before, after].map(({ visits }) =>
        visits.filter(({ role }) => role === 'handler').map((it) => this.#layerOf(it)),
      );
      const at = was!.findIndex((layer, index) => layer !== is![index]);
      const [winner, rival] = [was![at], is![at]];
      if (winner && rival && !lessons.beats.get(winner)?.has(rival))
        outranked.push([winner, rival]);
    }
    this.#isSound = failures.length === 0;
    for (const [winner, rival] of outranked)
      remember(lessons.beats, winner, () => new Set()).add(rival);
    for (const failure of outranked.length > 0 ? [] : failures) this.#blame(...failure);
  }

  #blame(probe: Probe, was: Trace, is: Trace, { kind, before, after }: Difference): void {
    const visits = [
      ...(after ? [after] : []),
      ...(before ? [before] : []),
      ...is.visits,
      ...was.visits,
    ];
    const route = visits.map((visit) => this.#layerOf(visit)).find(Boolean);
    const guarded = this.plan.chains.filter(({ middleware }) =>
      middleware.some(({ guard }) => guard === before?.layer),
    );
    const nearby = this.plan.chains.filter(({ layer }) => layer.router === before?.layer.router);
    const routes = route
      ? [route]
      : unique(
          (guarded.length > 0 ? guarded : nearby.length > 0 ? nearby : this.plan.chains).map(
            ({ layer }) => layer,
          ),
        );
    const request = `${probe.method} ${probe.path}`;
    const isOwn =
      before && (before.layer === route || guarded.some(({ layer }) => layer === route));
    const what = !before
      ? ''
      : before.layer === route
        ? 'Its handler'
        : `The middleware ${middlewareText(before.layer)}`;
    const rival = was.visits.find((it) => it.role === 'handler' && it.layer !== route);
    const label = rival && !rival.route && this.old.routes.get(rival.layer)?.[0];

    if (kind === 'path')
      this.#leave(
        routes,
        `${what} may read req.path, which would be ${after!.view.path} in place of ${before!.view.path}`,
      );
    else if (kind === 'params')
      this.#leave(routes, `${what} would get other route parameters for ${request}`);
    else if (kind === 'errors')
      this.#leave(
        routes,
        before && was.onError.length >= is.onError.length
          ? `Its errors go to ${middlewareText(was.onError[0]!.layer)}, which a generated route would not reach`
          : 'Its errors would reach an error handler that stands before it now',
      );
    else if (
      rival &&
      was.visits[0] &&
      !was.visits.some(
        (it) => it.layer === route && was.visits.indexOf(it) < was.visits.indexOf(rival),
      )
    )
      this.#leave(
        routes,
        `It would take ${request} from ${label ? `${labelOf(label)} at ${placeText(label.layer)}` : 'a route that comes first now'}`,
      );
    else if (isOwn && after?.route)
      this.#retry(
        routes,
        `Its tags would not name the same ${kind === 'instance' ? 'instance of its middleware' : 'functions with the same arguments'}`,
      );
    else if (before && before.role !== 'unknown' && !isOwn)
      this.#leave(
        routes,
        `${request} would no longer pass through ${middlewareText(before.layer)} as it does now`,
      );
    else this.#leave(routes, `${request} would not take the same way through the app`);
  }
}

/** A path with each number of its optional parameters, which are written as required ones. */
function withAndWithout(segments: Route['segments']): Route['segments'][] {
  return segments.reduce<Route['segments'][]>(
    (paths, segment) =>
      paths.flatMap((path) =>
        segment.kind === 'param' && segment.optional
          ? [[...path, { ...segment, optional: false }], path]
          : [[...path, segment]],
      ),
    [[]],
  );
}
