import type { Problem } from '../../model/problem.js';
import type { OldApp } from '../planning/old-app.js';
import type { Plan } from '../planning/plan.js';
import type { DraftTable } from '../project/draft-table.js';
import type { ExpressLayer } from '../reading/model.js';
import type { Rewritten } from '../rewrite.js';

/** One attempt while it is checked. Each failure becomes an adjustment for the next attempt. */
export class Trial {
  readonly imported: Set<ExpressLayer>;
  hasFailed = false;

  constructor(
    readonly old: OldApp,
    readonly plan: Plan,
    readonly rewritten: Rewritten,
    readonly draft: DraftTable,
  ) {
    this.imported = new Set(plan.chains.map(({ layer }) => layer));
  }

  leave(layers: Iterable<ExpressLayer>, reason: string): void {
    this.hasFailed = true;
    this.plan.adjustments.leave(layers, reason);
  }

  /** The routes of the handler at a place in the rewritten sources, or else those of its file. */
  routesAt({ file, line = 0 }: Partial<Problem>): ExpressLayer[] {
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
}
