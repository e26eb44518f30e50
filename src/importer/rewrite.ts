import type { Node } from 'oxc-parser';
import { groupBy, remember } from '../base/collections.js';
import type { Dialect } from '../emit/code/dialect.js';
import type { SourceFile } from './code/source-file.js';
import type { FileChange } from './code/workspace.js';
import type { Chain } from './planning/chains.js';
import { environmentNames, environmentOption } from './planning/environments.js';
import { forRoutes, Refusal } from './planning/old-app.js';
import type { Plan } from './planning/plan.js';
import type { AppProject } from './project/app-project.js';
import type { Findings, Router } from './reading/model.js';
import { ExtractedModule } from './rewriting/extracted-module.js';
import { cutOut } from './rewriting/cutting.js';
import { DeadCode } from './rewriting/dead-code.js';
import { register } from './rewriting/entry.js';
import { keepOnlyNeeded, writeExports } from './rewriting/exporting.js';
import { FileSet, type Owner } from './rewriting/file-set.js';
import { OldComments } from './tagging/comments.js';
import { locateHandler, type HandlerLocation } from './tagging/handler-locations.js';
import { layOut, type HandlerAddress } from './tagging/layout.js';
import { spellMiddleware } from './tagging/middleware.js';
import { Names, type NameContext } from './tagging/names.js';
import type { Origins } from './tagging/spelling.js';
import { writeTags } from './tagging/write-tags.js';

/** The project's sources as a plan would leave them. */
export interface Rewritten {
  changes: Map<string, FileChange>;
  /** Each imported address, with the file and the name of the handler that has its tag. */
  handlers: { chain: Chain; file: string; name: string }[];
  dialect: Dialect;
  /** Files that have lost their router, and stay for their API blocks. */
  keptForDocs: string[];
  /** Routers that are empty, and that other code still refers to. */
  emptyRouters: Router[];
}

function ownerOf({ extracted, source }: HandlerLocation): Owner {
  return extracted && !extracted.isInPlace ? extracted : source;
}

/** Turns a plan into changes to files. Throws a Refusal for routes whose code cannot move. */
export class Rewriter implements Origins {
  readonly findings: Findings;
  readonly #extractedModules = new Map<SourceFile, ExtractedModule>();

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

  extractedFrom(source: SourceFile): ExtractedModule {
    if (source.file.startsWith('../'))
      throw new Refusal(`It needs an export from ${source.file}, which is outside the project`);
    return remember(this.#extractedModules, source, () => {
      const { layers: removed } = this.plan.removal;
      const layers = this.findings.routers.flatMap((router) => router.layers);
      const own = layers.filter(
        (layer) => layer.source === source || layer.router.source === source,
      );
      const items = [...removed]
        .flatMap((layer) => layer.items)
        .filter((it) => it.source === source);
      const isEntry = this.isEntry(source);
      const isInPlace = !isEntry && own.every((layer) => removed.has(layer));
      return new ExtractedModule(
        source,
        isInPlace,
        isEntry,
        items.map(({ node }) => node),
        this.findings,
      );
    });
  }

  rewrite(): Rewritten {
    const { plan, appProject } = this;
    const served = this.#served();
    const tagged = [...groupBy(served, ({ location }) => ownerOf(location))].map(([owner, own]) => {
      const isScanned = !(owner instanceof ExtractedModule) && appProject.hasRoutesIn(owner.file);
      return { owner, served: own, isScanned, layout: layOut(own, !isScanned) };
    });
    const spelled = spellMiddleware(
      tagged.map(({ layout }) => layout),
      plan,
      this,
    );

    // All that has to be exported is known now, and with it what is left of each old file.
    const extractedModules = [...this.#extractedModules.values()].filter(
      ({ names }) => names.length > 0,
    );
    const dead = this.#deadCode(extractedModules);
    const files = new FileSet(appProject.root, dead);
    const fileOf = (owner: Owner): string => files.draftOf(owner).file;
    for (const extracted of extractedModules) {
      const hasHandlers = served.some(({ location }) => location.extracted === extracted);
      files.place(
        extracted,
        hasHandlers ? 'controller' : 'middleware',
        appProject.importedExternally.has(extracted.source.file),
      );
    }
    files.removeEmptied(
      (source) =>
        this.isEntry(source) || extractedModules.some((it) => it.isInPlace && it.source === source),
    );
    const dialect = appProject.dialectFor(
      tagged.map(({ owner }) => fileOf(owner)),
      files.gone,
      extractedModules.map(fileOf),
    );

    const around = this.#nameContext(extractedModules, fileOf, dialect);
    const comments = new OldComments(appProject.settings.registry);
    const docs = tagged.flatMap((file) => {
      const draft = files.draftOf(file.owner);
      return [...writeTags({ ...file, draft }, spelled, new Names(draft, around), comments)];
    });
    for (const extracted of extractedModules) {
      const [own, old] = [files.draftOf(extracted), files.draftOf(extracted.source)];
      if (!extracted.isInPlace) keepOnlyNeeded(extracted, own);
      writeExports(extracted, [own, old], new Map(docs), dead, dialect);
    }
    const { before } = plan.anchor;
    if (before) {
      const registration = {
        env: environmentOption(plan.chains, appProject.old.environments, before.source.quote),
        alsoLoads: [...plan.adjustments.alsoLoads],
        hasExtractedModule: extractedModules.some(({ source }) => source === before.source),
      };
      register(files.draftOf(before.source), before, registration, [this.findings, dead], dialect);
    }
    for (const source of dead.touched)
      cutOut(files.draftOf(source).edits, dead.nodes, dead.links, before && [before.node]);

    return {
      changes: files.changes(),
      handlers: served.map(({ chain, location }) => ({
        chain,
        file: fileOf(ownerOf(location)),
        name: location.name,
      })),
      dialect,
      keptForDocs: files.keptForDocs,
      emptyRouters: [...dead.stays].filter((value) => value.kind === 'router'),
    };
  }

  #served(): HandlerAddress[] {
    const { chains, adjustments } = this.plan;
    const locations = new Map<Node, HandlerLocation>();
    const priorityOf = adjustments.priorities();
    return chains.map((chain) => {
      const { layer } = chain;
      const found = forRoutes([layer], () =>
        locateHandler(chain, chains, adjustments.lifted.handler.has(layer), this),
      );
      const env = environmentNames(chain, this.appProject.old.environments);
      return {
        chain,
        location: remember(locations, found.node, () => found),
        env,
        priority: priorityOf(layer),
      };
    });
  }

  #deadCode(extractedModules: ExtractedModule[]): DeadCode {
    const inPlace = extractedModules.filter(({ isInPlace }) => isInPlace);
    const { before } = this.plan.anchor;
    const app = [...(before?.source.bindings.values() ?? [])].filter(
      ({ name }) => name === before?.app,
    );
    const kept = [...inPlace.flatMap(({ shared }) => [...shared]), ...app].map(
      (it) => it.declaration,
    );
    return DeadCode.after(this.findings, this.plan.removal, {
      lifted: new Set(inPlace.flatMap(({ lifted }) => [...lifted.keys()])),
      moved: extractedModules.flatMap(({ source, moved }) =>
        moved.map(({ declaration: node }) => ({ source, node })),
      ),
      kept: new Set([...kept, ...(before?.source.ancestorsOf(before.node) ?? [])]),
    });
  }

  #nameContext(
    extractedModules: ExtractedModule[],
    fileOf: (owner: Owner) => string,
    dialect: Dialect,
  ): NameContext {
    const { findings, appProject } = this;
    return {
      findings,
      workspace: appProject.workspace,
      dialect,
      fileOf: (from) => fileOf(from instanceof ExtractedModule ? from : from.source),
      addedTo: (file) =>
        extractedModules.filter((it) => fileOf(it) === file).flatMap(({ names }) => names),
      globally: (name) => {
        const found = appProject.middlewareNamed(name);
        const added = extractedModules.filter(
          (it) => it.names.includes(name) && appProject.holdsMiddleware(fileOf(it)),
        );
        return added.length + Number(!!found) > 1 ? 'other' : (found ?? added[0]);
      },
    };
  }
}
