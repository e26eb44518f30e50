import { lazily } from '../base/collections.js';
import { Ledger } from '../cache/ledger.js';
import { Shelf } from '../cache/shelf.js';
import { arrange, arrangeTogether } from '../matching/arrange.js';
import { islandsOf } from '../matching/islands.js';
import { Problems, type Collected } from '../model/problem.js';
import type { Island, OpenIsland, RouteTable } from '../model/table.js';
import { digest } from '../text/hash.js';
import type { Built } from './build.js';
import type { Section } from './sections.js';

/** What ordering and checking an island came to. */
interface Verdict {
  size: number;
  problems: Collected | undefined;
}

interface Opened extends OpenIsland {
  verdict: Verdict;
}

/** Puts files' routes together as tables. An island is ordered only if it has changed, or is opened. */
export class Assembler {
  /** A watch keeps the islands that it has opened. */
  #opened = new Shelf<Opened>('');

  constructor(private readonly ledger = new Ledger()) {}

  tableOf({ sections, envDecided, ...rest }: Built, problems: Problems): RouteTable {
    const verdicts = this.ledger.shelf<Verdict>('islands');
    const opened = (this.#opened = this.#opened.next(''));
    let size = 0;
    const islands: Island[] = [];
    const add = (own: Section[], host?: Island): Island => {
      const edition = editionOf(own, host);
      const open = (): Opened => opened.get(edition, () => order(own, host, envDecided));
      const verdict = verdicts.get(edition, () => open().verdict);
      size += verdict.size;
      problems.absorb(verdict.problems);
      islands.push({ edition, host, open });
      return islands.at(-1)!;
    };
    for (const { files, hosted } of islandsOf(sections)) {
      const host = add(files);
      for (const own of hosted) add(own, host);
    }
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

function editionOf(sections: readonly Section[], host: Island | undefined): string {
  const first = sections[0]!;
  if (sections.length === 1 && !first.typesEdition && !host) return first.edition;
  const own = sections.map(({ edition, typesEdition }) => `${edition} ${typesEdition}`);
  return digest(`${own.join()} ${host?.edition}`);
}

function order(sections: Section[], host: Island | undefined, envDecided: boolean): Opened {
  const problems = new Problems();
  const declared = sections.flatMap((section) => section.open(problems));
  const fallbacks = host?.open().routes.filter(({ fallback }) => fallback);
  const { routes, forms, guests } = arrange(declared, envDecided, problems, fallbacks);
  const verdict = { size: routes.length, problems: problems.collected() };
  return { routes, forms, guests, verdict };
}
