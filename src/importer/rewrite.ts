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
import { ConvertedFile } from './rewriting/converted-file.js';
import { outsideImports } from './reading/outside-imports.js';
import { cutOut } from './rewriting/cutting.js';
import { DeadCode } from './rewriting/dead-code.js';
import { register } from './rewriting/entry.js';
import { writeExports } from './rewriting/exporting.js';
import { FileSet } from './rewriting/file-set.js';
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
    const files = new FileSet(appProject.root, dead);
    const fileOf = ({ source }: { source: SourceFile }): string => files.draftOf(source).file;
    const { findings } = this;
    const isConverted = (file: string): boolean => converted.some((it) => it.source.file === file);
    const outside = outsideImports(isConverted, findings, appProject.workspace);
    for (const { source } of converted)
      if (!outside.some(({ file }) => file === source.file))
        files.rename(
          source,
          tagged.some((it) => it.source === source) ? 'controller' : 'middleware',
        );
    files.removeEmptied((source) => this.isEntry(source) || this.#converted.has(source));
    const dialect = appProject.dialectFor(tagged.map(fileOf), files.gone, converted.map(fileOf));

    const around = this.#nameContext(converted, fileOf, dialect);
    const comments = new OldComments(appProject.settings.registry);
    const docs = tagged.flatMap((file) => {
      const draft = files.draftOf(file.source);
      return [...writeTags({ ...file, draft }, spelled, new Names(draft, around), comments)];
    });
    for (const each of converted)
      writeExports(each, files.draftOf(each.source), new Map(docs), dead);
    const { before } = plan.anchor;
    if (before) {
      const registration = {
        env: environmentOption(plan.chains, appProject.old.environments, before.source.quote),
        alsoLoads: [...plan.adjustments.alsoLoads],
      };
      register(files.draftOf(before.source), before, registration, [this.findings, dead], dialect);
    }
    for (const source of dead.touched)
      cutOut(files.draftOf(source).edits, dead.nodes, dead.links, before && [before.node]);

    return {
      changes: files.changes(),
      handlers: served.map(({ chain, location }) => ({
        chain,
        file: fileOf(location),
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
      const found = forRoutes([layer], () => locateHandler(chain, chains, this));
      const env = environmentNames(chain, this.appProject.old.environments);
      return {
        chain,
        location: remember(locations, found.node, () => found),
        env,
        priority: priorityOf(layer),
      };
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

  #nameContext(
    converted: ConvertedFile[],
    fileOf: NameContext['fileOf'],
    dialect: Dialect,
  ): NameContext {
    const { findings, appProject } = this;
    return {
      findings,
      workspace: appProject.workspace,
      dialect,
      fileOf,
      addedTo: (file) =>
        converted.filter((it) => fileOf(it) === file).flatMap(({ names }) => names),
      globally: (name) => {
        const found = appProject.middlewareNamed(name);
        const added = converted.filter(
          (it) => it.names.includes(name) && appProject.holdsMiddleware(fileOf(it)),
        );
        return added.length + Number(!!found) > 1 ? 'other' : (found ?? added[0]);
      },
    };
  }
}
