import { lazily } from '../base/collections.js';
import { Ledger } from '../cache/ledger.js';
import { Shelf } from '../cache/shelf.js';
import { arrange, arrangeTogether } from '../matching/arrange.js';
import { islandsOf } from '../matching/islands.js';
import { Problems, type Collected } from '../model/problem.js';
import type { Arranged, Island, RouteTable } from '../model/table.js';
import { digest } from '../text/hash.js';
import type { Built } from './build.js';
import type { Section } from './sections.js';

/** What ordering and checking an island came to. */
interface Verdict {
  size: number;
  problems: Collected | undefined;
}

/** Puts files' routes together as tables. An island is ordered only if it has changed, or is opened. */
export class Assembler {
  /** A watch keeps the islands that it has opened. */
  #opened = new Shelf<Arranged & Verdict>('');

  constructor(private readonly ledger = new Ledger()) {}

  tableOf({ sections, envDecided, ...rest }: Built, problems: Problems): RouteTable {
    const verdicts = this.ledger.shelf<Verdict>('islands');
    const opened = (this.#opened = this.#opened.next(''));
    let size = 0;
    const islands = islandsOf(sections).map((own): Island => {
      const edition = editionOf(own);
      const open = (): Arranged & Verdict => opened.get(edition, () => order(own, envDecided));
      const verdict = verdicts.get(edition, () => ({
        size: open().size,
        problems: open().problems,
      }));
      size += verdict.size;
      problems.absorb(verdict.problems);
      return { edition, open };
    });
    const editions = new Map(sections.map(({ file, edition }) => [file, edition]));
    const whole = lazily(() =>
      arrangeTogether(
        islands.map((island) => island.open()),
        editions.keys(),
      ),
    );
    return {
      ...rest,
      islands,
      size,
      editions,
      get routes() {
        return whole().routes;
      },
      get forms() {
        return whole().forms;
      },
    };
  }
}

function editionOf(sections: readonly Section[]): string {
  const first = sections[0]!;
  if (sections.length === 1 && !first.typesEdition) return first.edition;
  return digest(sections.map(({ edition, typesEdition }) => `${edition} ${typesEdition}`).join());
}

function order(sections: readonly Section[], envDecided: boolean): Arranged & Verdict {
  const problems = new Problems();
  const declared = sections.flatMap((section) => section.open(problems));
  const { routes, forms } = arrange(declared, envDecided, problems);
  return { routes, forms, size: routes.length, problems: problems.collected() };
}
