import { reachOf } from '../matching/islands.js';
import { contractsOf } from '../model/listing.js';
import type { Problems } from '../model/problem.js';
import type { Listener, Route } from '../model/route.js';
import type { Reach } from '../model/table.js';
import type { TypeRequest } from '../model/types/request.js';
import type { FileRoutes } from './file-routes.js';

/** What every run has to know of a file. It is kept apart from the file's routes, which few runs read. */
export interface Summary extends Omit<FileRoutes, 'routes'> {
  /** Its routes in all environments. */
  count: number;
  reach: Reach;
  /** The types that its arguments wait for. */
  requests: TypeRequest[];
}

/** The routes of one file that are in the chosen environments. */
export interface Section extends Pick<Summary, 'reach' | 'requests'> {
  file: string;
  /** Text that is the same for as long as its routes are, whatever becomes of their types. */
  edition: string;
  /** The same for those types, once `open` applies them. */
  typesEdition?: string;
  open(problems: Problems): Route[];
}

/** Those of some routes or listeners that are in one of the `chosen` environments. */
export function inEnv<T extends Route | Listener>(all: T[], chosen: string[] | undefined): T[] {
  return chosen ? all.filter(({ env }) => !env || env.some((name) => chosen.includes(name))) : all;
}

export function summaryOf(built: FileRoutes, chosen: string[] | undefined): Summary {
  const routes = inEnv(built.routes, chosen);
  const requests: TypeRequest[] = [];
  for (const route of routes)
    for (const { signed } of contractsOf(route)) requests.push(signed!.request);
  return {
    listeners: inEnv(built.listeners, chosen),
    hasOffers: built.hasOffers,
    problems: built.problems,
    readsCurrentRoute: built.readsCurrentRoute,
    count: built.routes.length,
    reach: reachOf(routes),
    requests,
  };
}
