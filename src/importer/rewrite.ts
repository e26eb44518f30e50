import type { Node } from 'oxc-parser';
import { groupBy, remember } from '../base/collections.js';
import type { Dialect } from '../emit/code/dialect.js';
import type { SourceFile } from './code/source-file.js';
import type { FileChange } from './code/workspace.js';
import type { Chain } from './planning/chains.js';
import { environmentNames, environmentOption } from './planning/environments.js';
import { forRoutes, placeText, Refusal } from './planning/old-app.js';
import type { Plan } from './planning/plan.js';
import type { AppProject } from './project/app-project.js';
import type { Findings } from './reading/model.js';
import { ConvertedFile } from './rewriting/converted-file.js';
import { cutOut, isApiBlock } from './rewriting/cutting.js';
import { DeadCode, partDeclaring } from './rewriting/dead-code.js';
import { Draft } from './rewriting/drafts.js';
import { register } from './rewriting/entry.js';
import { writeExports } from './rewriting/exporting.js';
import { OldComments } from './tagging/comments.js';
import { locateHandler, type HandlerLocation } from './tagging/handler-locations.js';
import { layOut, type HandlerAddress } from './tagging/layout.js';
import { spellMiddleware } from './tagging/middleware.js';
import { Names } from './tagging/names.js';
import type { Origins } from './tagging/spelling.js';
import { writeTags } from './tagging/write-tags.js';

/** The project's sources as a plan would leave them. */
export interface Rewritten {
  changes: Map<string, FileChange>;
  /** Each imported address, with the file and the name of the handler that has its tag. */
  handlers: { chain: Chain; file: string; name: string }[];
  controllers: string[];
  dialect: Dialect;
}

/** Turns a plan into changes to files. Throws a Refusal for routes whose code cannot move. */
export class Rewriter implements Origins {
  readonly findings: Findings;
  readonly #converted = new Map<SourceFile, ConvertedFile>();

  constructor(
    private readonly plan: Plan,
    private readonly appProject: AppProject,
  ) {
    this.findings = appProject.old.findings;
  }

  isEntry(source: SourceFile): boolean {
    const { entry, old } = this.appProject;
    const sites = [old.app, old.generated, this.plan.anchor.before];
    return source.file === entry || sites.some((site) => site?.source === source);
  }

  converted(source: SourceFile, what: string): ConvertedFile {
    const { layers: removed } = this.plan.removal;
    const keepsRouter = this.findings.routers.some(({ layers }) =>
      layers.some((it) => [it.source, it.router.source].includes(source) && !removed.has(it)),
    );
    if (keepsRouter || this.isEntry(source) || source.file.startsWith('../'))
      throw new Refusal(
        `Tags cannot reach ${what} in ${source.file}. Move that to a file of its own, and export it`,
      );
    return remember(this.#converted, source, () => new ConvertedFile(source));
  }

  rewrite(): Rewritten {
    const { plan, appProject } = this;
    const served = this.#served();
    const tagged = [...groupBy(served, ({ location }) => location.source)].map(([source, own]) => {
      const isScanned = appProject.hasRoutesIn(source.file);
      return { source, served: own, isScanned, layout: layOut(own, !isScanned) };
    });
    const spelled = spellMiddleware(
      tagged.map(({ layout }) => layout),
      plan,
      this,
    );

    // All that has to be exported is known now, and with it what is left of each old file.
    const converted = [...this.#converted.values()];
    const dead = this.#deadCode(converted);
    for (const router of plan.removal.emptied) {
      if (!dead.stays.has(router)) continue;
      const behind = plan.chains.filter(({ mounts }) => mounts.some((it) => it.mounted === router));
      throw new Refusal(
        `Its router at ${placeText(router)} would stay without routes, since other code holds it. Export the router itself, and mount it by name`,
        behind.map(({ layer }) => layer),
      );
    }
    const drafts = new Map<SourceFile, Draft>();
    const draftOf = (source: SourceFile): Draft => {
      const keeps: Draft['keeps'] = (it) => !dead.has({ source, node: partDeclaring(source, it) });
      return remember(drafts, source, () => new Draft(source, keeps));
    };
    const emptied = [...dead.touched].filter(
      (it) =>
        dead.isEmpty(it) && !dead.isLoaded(it) && !this.isEntry(it) && !this.#converted.has(it),
    );
    // An API block stays in its file, where swagger-jsdoc and apiDoc look for it.
    const gone = emptied.filter((it) => !it.comments.some(isApiBlock)).map(({ file }) => file);
    const controllers = tagged.map(({ source }) => source.file);
    const dialect = appProject.dialectFor(controllers, gone);

    const comments = new OldComments(appProject.settings.registry);
    const docs = tagged.flatMap((file) => {
      const draft = draftOf(file.source);
      const added = this.#converted.get(file.source)?.names ?? [];
      const names = new Names(draft, added, appProject, dialect);
      const routes = file.served.map(({ chain }) => chain.layer);
      return [...forRoutes(routes, () => writeTags({ ...file, draft }, spelled, names, comments))];
    });
    for (const each of converted) writeExports(each, draftOf(each.source), new Map(docs), dead);
    const { before } = plan.anchor;
    if (before) {
      const env = environmentOption(plan.chains, appProject.old.environments, before.source.quote);
      const registration = { ...before, env, alsoLoads: plan.adjustments.alsoLoads };
      register(draftOf(before.source), registration, [this.findings, dead], dialect);
    }
    for (const source of dead.touched)
      cutOut(draftOf(source).edits, dead.nodes, dead.links, before && [before.node]);

    const changes = new Map<string, FileChange>(gone.map((file) => [file, {}]));
    for (const { source, file, edits } of drafts.values()) {
      const bytes = source.encode(edits.toString());
      if (!changes.has(file) && !bytes.equals(source.bytes)) changes.set(file, { bytes });
    }
    const handlers = served.map(({ chain, location: { source, name } }) => ({
      chain,
      file: source.file,
      name,
    }));
    return { changes, handlers, controllers, dialect };
  }

  #served(): HandlerAddress[] {
    const { chains, adjustments } = this.plan;
    const locations = new Map<Node, HandlerLocation>();
    const priorityOf = adjustments.priorities();
    return chains.map((chain) => {
      const { layer } = chain;
      const found = forRoutes([layer], () => locateHandler(chain, chains, this));
      const location = remember(locations, found.node, () => found);
      const env = environmentNames(chain, this.appProject.old.environments);
      return { chain, location, env, priority: priorityOf(layer) };
    });
  }

  #deadCode(converted: ConvertedFile[]): DeadCode {
    const { before } = this.plan.anchor;
    const app = [...(before?.source.bindings.values() ?? [])].filter(
      ({ name }) => name === before?.app,
    );
    const kept = [...converted.flatMap(({ shared }) => [...shared]), ...app].map(
      (it) => it.declaration,
    );
    return DeadCode.after(this.findings, this.plan.removal, {
      lifted: new Set(converted.flatMap(({ lifted }) => [...lifted.keys()])),
      kept: new Set([...kept, ...(before?.source.ancestorsOf(before.node) ?? [])]),
    });
  }
}
