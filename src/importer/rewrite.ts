import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Node } from 'oxc-parser';
import { groupBy, remember } from '../base/collections.js';
import type { Dialect } from '../emit/code/dialect.js';
import type { SourceFile } from './code/source-file.js';
import type { FileChange } from './code/workspace.js';
import type { Chain } from './planning/chains.js';
import { environmentNames, environmentOption } from './planning/environments.js';
import { Refusal } from './planning/old-app.js';
import type { Plan } from './planning/plan.js';
import type { Setting } from './project/setting.js';
import type { Router, Term } from './reading/model.js';
import { Companion } from './rewriting/companion.js';
import { cutOut, isApiBlock } from './rewriting/cutting.js';
import { DeadCode, partDeclaring } from './rewriting/dead-code.js';
import { Draft } from './rewriting/drafts.js';
import { register } from './rewriting/entry.js';
import { keepOnlyNeeded, writeExports } from './rewriting/exporting.js';
import { companionFile, isTiedToFolder } from './rewriting/folders.js';
import { OldComments } from './tagging/comments.js';
import { homeOf, nameFor, type Home } from './tagging/homes.js';
import { layOut, type Layout, type Served, type Use } from './tagging/layout.js';
import { Names, type Surroundings } from './tagging/names.js';
import { Speller, type Origins, type Spelled } from './tagging/spelling.js';
import { writeTags } from './tagging/write-tags.js';
import { keepsNoState, keyOf } from './traits/identity.js';

/** The project's sources as a plan would leave them. */
export interface Rewritten {
  changes: Map<string, FileChange>;
  /** Each imported address, with the file and the name of the handler that has its tag. */
  handlers: { chain: Chain; file: string; name: string }[];
  dialect: Dialect;
  /** Files that have lost their router, and stay for their API blocks. */
  keptForDocs: string[];
  /** Routers that are empty, and that other code still refers to. */
  husks: Router[];
}

/** Whether writing a middleware twice would make two of something that keeps state. */
function makesState({ form, value }: Term): boolean {
  if (form?.kind === 'call')
    return (
      (value.kind === 'call' && !keepsNoState(value)) ||
      [form.callee, ...form.args].some(makesState)
    );
  if (form?.kind === 'member' || form?.kind === 'spread') return makesState(form.of);
  if (form?.kind === 'list') return form.items.some(makesState);
  return form?.kind === 'map' && form.entries.some(([, item]) => makesState(item));
}

/** Turns a plan into changes to files. Throws a Refusal for routes whose code cannot move. */
export class Rewriter implements Origins {
  readonly findings;
  readonly #companions = new Map<SourceFile, Companion>();
  readonly #drafts = new Map<SourceFile | Companion, Draft>();

  constructor(
    private readonly plan: Plan,
    private readonly setting: Setting,
  ) {
    this.findings = setting.old.findings;
  }

  isEntry(source: SourceFile): boolean {
    const { app, generated } = this.setting.old;
    return (
      source.file === this.setting.entry ||
      [app, generated, this.plan.anchor.before].some((it) => it?.source === source)
    );
  }

  companionOf(source: SourceFile): Companion {
    return remember(this.#companions, source, () => {
      const layers = this.findings.routers.flatMap((router) => router.layers);
      const isEmptied = layers.every(
        (it) =>
          (it.source !== source && it.router.source !== source) || this.plan.removal.layers.has(it),
      );
      const leaving = [...this.plan.removal.layers].flatMap(({ items }) =>
        items.flatMap((it) => (it.source === source ? it.node : [])),
      );
      const isEntry = this.isEntry(source);
      return new Companion(source, isEmptied && !isEntry, isEntry, leaving, this.findings);
    });
  }

  /** Does some work for routes, which a Refusal from it is then about. */
  #for<T>(chains: Chain[], work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof Refusal
        ? new Refusal(
            error.message,
            chains.map(({ layer }) => layer),
          )
        : error;
    }
  }

  #served(): Served[] {
    const { chains } = this.plan;
    const homes = new Map<Node, Home>();
    return chains.map((chain) => {
      const mustLift = this.plan.lessons.lifted.has(chain.layer);
      const found = this.#for([chain], () => homeOf(chain, chains, mustLift, this));
      const env = environmentNames(chain, this.setting.old.environments);
      return {
        chain,
        home: remember(homes, found.node, () => found),
        env,
        priority: this.plan.lessons.priorityOf(chain.layer),
      };
    });
  }

  /** A factory's result that several places need, or that stays on a router too, is exported and named. */
  #spellAll(layouts: Layout[]): Map<Use, Spelled> {
    const uses = layouts.flatMap(({ header, handlers }) =>
      [header, ...handlers.values()].flat().flatMap((it) => it.middleware),
    );
    const speller = new Speller(this);
    const spelled = new Map<Use, Spelled>();
    for (const [key, alike] of groupBy(uses, ({ term }) => keyOf(term.value))) {
      const chains = this.plan.chains.filter(({ middleware }) =>
        middleware.some(({ term }) => keyOf(term.value) === key),
      );
      const staysToo = chains.some(({ middleware }) =>
        middleware.some(
          ({ term, guard }) =>
            keyOf(term.value) === key && guard && !this.plan.removal.layers.has(guard),
        ),
      );
      for (const use of alike) {
        const { term, chain } = use;
        const mustLift =
          (makesState(term) && (alike.length > 1 || staysToo)) ||
          this.plan.lessons.lifted.get(chain.layer) === 'all';
        const fallback = use.guard
          ? 'guard'
          : `before${nameFor(chain).replace(/^./, (it) => it.toUpperCase())}`;
        const users = chains.filter(({ middleware }) =>
          middleware.some((it) => it.term.node === term.node),
        );
        spelled.set(
          use,
          this.#for(users, () => speller.middleware(term, mustLift, fallback)),
        );
      }
    }
    return spelled;
  }

  #deadCode(companions: Companion[]): DeadCode {
    const inPlace = companions.filter(({ isInPlace }) => isInPlace);
    const { before } = this.plan.anchor;
    const app =
      before && [...before.source.bindings.values()].filter(({ name }) => name === before.app);
    return DeadCode.after(this.findings, this.plan.removal, {
      lifted: new Set(inPlace.flatMap(({ lifted }) => [...lifted.keys()])),
      moved: companions.flatMap(({ source, moved }) =>
        moved.map(({ declaration: node }) => ({ source, node })),
      ),
      kept: new Set([
        ...[...inPlace.flatMap(({ shared }) => [...shared]), ...(app ?? [])].map(
          ({ declaration }) => declaration,
        ),
        ...(before?.source.ancestorsOf(before.node) ?? []),
      ]),
    });
  }

  #draftOf(owner: SourceFile | Companion, dead: DeadCode): Draft {
    if (owner instanceof Companion && !owner.isInPlace)
      return remember(
        this.#drafts,
        owner,
        () => new Draft(owner.source, (binding) => owner.needed.has(binding)),
      );
    const source = owner instanceof Companion ? owner.source : owner;
    return remember(
      this.#drafts,
      source,
      () =>
        new Draft(source, (binding) => !dead.has({ source, node: partDeclaring(source, binding) })),
    );
  }

  /** Gives each new file its name. A router's file that has become a controller is renamed, if nothing needs the old name. */
  #nameFiles(companions: Companion[], served: Served[], dead: DeadCode): void {
    const { root, outsiders } = this.setting;
    const isTaken = (file: string): boolean =>
      existsSync(join(root, file)) ||
      [...this.#drafts.values()].some((it) => it.file.toLowerCase() === file.toLowerCase());
    for (const companion of companions) {
      const { source, isInPlace, lifted, needed } = companion;
      const pieces = isInPlace
        ? [source.program]
        : [...lifted.keys(), ...[...needed].map((it) => it.declaration)];
      const isTied = isTiedToFolder(source, pieces);
      const isNeeded =
        dead.isLoaded(source) || outsiders.has(source.file) || source.comments.some(isApiBlock);
      const draft = this.#draftOf(companion, dead);
      if (isInPlace && (isTied || isNeeded || /controller|handler/i.test(source.file))) continue;
      const kind = served.some(({ home }) => home.companion === companion)
        ? 'controller'
        : 'middleware';
      draft.moveTo(
        companionFile(source.file, kind, { isTied, isEntry: this.isEntry(source) }, isTaken),
      );
    }
  }

  rewrite(): Rewritten {
    const { plan, setting, findings } = this;
    const served = this.#served();
    const ownerOf = ({ companion, source }: Home): SourceFile | Companion =>
      companion && !companion.isInPlace ? companion : source;
    const files = [...groupBy(served, ({ home }) => ownerOf(home))].map(([owner, own]) => {
      const isScanned = !(owner instanceof Companion) && setting.hasRoutesIn(owner.file);
      return { owner, served: own, isScanned, layout: layOut(own, !isScanned) };
    });
    const spelled = this.#spellAll(files.map(({ layout }) => layout));
    const companions = [...this.#companions.values()].filter(({ names }) => names.length > 0);
    const dead = this.#deadCode(companions);
    const draftOf = (owner: SourceFile | Companion): Draft => this.#draftOf(owner, dead);
    this.#nameFiles(companions, served, dead);

    const isCompanion = (source: SourceFile): boolean =>
      companions.some((it) => it.isInPlace && it.source === source);
    const emptied = [...dead.touched].filter(
      (it) => dead.isEmpty(it) && !dead.isLoaded(it) && !this.isEntry(it) && !isCompanion(it),
    );
    const keptForDocs = emptied.filter(({ comments }) => comments.some(isApiBlock));
    const renamed = companions
      .filter((it) => it.isInPlace && draftOf(it).file !== it.source.file)
      .map(({ source }) => source);
    const gone = [...emptied.filter((it) => !keptForDocs.includes(it)), ...renamed].map(
      ({ file }) => file,
    );
    const controllers = files.map(({ owner }) => draftOf(owner).file);
    const dialect = setting.dialectFor(
      controllers,
      gone,
      companions.map((it) => draftOf(it).file),
    );

    const addedTo = (file: string): string[] =>
      companions.filter((it) => draftOf(it).file === file).flatMap(({ names }) => names);
    const around: Surroundings = {
      findings,
      workspace: setting.workspace,
      dialect,
      fileOf: (from) => draftOf(from instanceof Companion ? from : from.source).file,
      addedTo,
      globally: (name) => {
        const found = setting.middlewareNamed(name);
        const others = companions.filter(
          (it) => it.names.includes(name) && setting.holdsMiddleware(draftOf(it).file),
        );
        return others.length + Number(!!found) > 1 ? 'other' : (found ?? others[0]);
      },
    };
    const comments = new OldComments(setting.settings.registry);
    const docs = new Map<Node, string[]>();
    for (const file of files) {
      const draft = draftOf(file.owner);
      const lifted = writeTags(
        { ...file, draft },
        (use) => spelled.get(use)!,
        new Names(draft, around),
        comments,
      );
      for (const [node, lines] of lifted) docs.set(node, lines);
    }
    for (const companion of companions) {
      if (!companion.isInPlace) keepOnlyNeeded(companion, draftOf(companion));
      writeExports(companion, [draftOf(companion), draftOf(companion.source)], docs, dead, dialect);
    }
    const { before } = plan.anchor;
    if (before) {
      const env = environmentOption(
        plan.chains,
        this.setting.old.environments,
        before.source.quote,
      );
      register(
        draftOf(before.source),
        before,
        {
          env,
          alsoLoads: [...this.plan.lessons.alsoLoads],
          hasCompanion: companions.some(({ source }) => source === before.source),
        },
        [findings, dead],
        dialect,
      );
    }
    for (const source of dead.touched)
      cutOut(draftOf(source).edits, dead.nodes, dead.links, before && [before.node]);

    const changes = new Map<string, FileChange>(gone.map((file) => [file, {}]));
    for (const { source, file, edits } of this.#drafts.values()) {
      const bytes = source.encode(edits.toString());
      if (file !== source.file) changes.set(file, { bytes, origin: source.file });
      else if (!gone.includes(file) && !bytes.equals(source.bytes)) changes.set(file, { bytes });
    }
    const handlers = served.map(({ chain, home }) => ({
      chain,
      file: draftOf(ownerOf(home)).file,
      name: home.name,
    }));
    const husks = [...dead.stays].filter((it) => it.kind === 'router');
    return { changes, handlers, dialect, husks, keptForDocs: keptForDocs.map(({ file }) => file) };
  }
}
