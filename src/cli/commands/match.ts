import { adviceOf } from '../../base/errors.js';
import { likelyTarget } from '../../config/detect.js';
import type { ScanOptions } from '../../config/options.js';
import { targetNamed } from '../../emit/targets/index.js';
import { attempts, type Attempt, type MatchRequest } from '../../matching/explain.js';
import { guardLabels, toRouteInfo } from '../../model/listing.js';
import { ALL_METHODS, HTTP_METHODS } from '../../model/methods.js';
import { withScan } from '../../run/once.js';
import type { Scan } from '../../run/scanning.js';
import { printable } from '../../text/printable.js';
import { closest, suggest } from '../../text/suggest.js';
import {
  exitStatusOf,
  outColors,
  print,
  printOutcome,
  printProblems,
  toJson,
} from '../terminal.js';

function toRequest(method: string, typed: string): MatchRequest | undefined {
  const url = /^(?:localhost|[\w.-]+:\d+)(?:\/|$)/.test(typed) ? `http://${typed}` : typed;
  const isFull = /^https?:\/\//i.test(url);
  const parsed = URL.parse(isFull ? url : `http://localhost/${url.replace(/^\//, '')}`);
  if (!parsed) return undefined;
  const scheme = parsed.protocol.slice(0, -1);
  const origin = {
    hostname: parsed.hostname,
    scheme,
    port: Number(parsed.port || (scheme === 'https' ? 443 : 80)),
  };
  return {
    method,
    path: parsed.pathname,
    origin: isFull ? origin : undefined,
    variables: process.env,
  };
}

/** What only a running app can decide about a route. */
function provisosOf({ route }: Attempt, envDecided: boolean): string[] {
  const { when, env } = toRouteInfo(route);
  return [
    ...when.map((name) => `${name} accepts the request`),
    ...(env.length > 0 && !envDecided ? [`the environment is ${env.join(' or ')}`] : []),
  ];
}

function explain(
  request: MatchRequest,
  { settings, project, table }: Scan,
  asJson: boolean,
): number {
  const target = likelyTarget(project, settings);
  const tried = attempts(table.forms, {
    ...request,
    lenient: target !== undefined && targetNamed(target).lenient,
  });
  const envDecided = settings.table.env !== undefined;
  // Routes with a proviso answer only sometimes, so the first without one is shown too.
  const matching = tried.filter(({ failures }) => failures.length === 0);
  const answering = matching.slice(
    0,
    matching.findIndex((attempt) => provisosOf(attempt, envDecided).length === 0) + 1 || undefined,
  );
  const others = tried.filter((attempt) => !answering.includes(attempt));
  const reasonsOf = ({ failures }: Attempt): string[] =>
    failures.length > 0
      ? failures
      : [`it matches, but ${answering.at(-1)!.route.action} comes first`];
  if (asJson) {
    const matches = answering.map((attempt) => ({
      route: toRouteInfo(attempt.route),
      params: attempt.params,
      provided: provisosOf(attempt, envDecided),
    }));
    print(
      toJson({
        matches,
        others: others.map((attempt) => ({
          route: toRouteInfo(attempt.route),
          reasons: reasonsOf(attempt),
        })),
      }),
    );
    return Number(answering.length === 0);
  }

  const title = ({ route }: Attempt): string => {
    const { methods, domain, path, action } = toRouteInfo(route);
    return printable(`${methods.join('|')} ${domain ?? ''}${path}  ${action}`);
  };
  answering.forEach((attempt, index) => {
    const info = toRouteInfo(attempt.route);
    const { name, source } = info;
    const params = Object.entries(attempt.params).map(
      ([key, value]) => `${key} = ${JSON.stringify(value)}`,
    );
    const details = {
      'only if': provisosOf(attempt, envDecided).join(' and '),
      params: params.join(', '),
      middleware: guardLabels(info).join(', '),
      name,
      source,
    };
    const lines = Object.entries(details).flatMap(([label, text]) =>
      text ? `  ${outColors.dim(label.padEnd(10))}  ${printable(text)}` : [],
    );
    print(`${index > 0 ? '\nOtherwise ' : ''}${outColors.green(title(attempt))}`, ...lines);
  });
  if (answering.length === 0)
    print(outColors.red(printable(`No route answers ${request.method} ${request.path}`)));
  if (others.length > 0) {
    print(
      '',
      'Routes that do not answer:',
      ...others.flatMap((attempt) => [
        `  ${title(attempt)}`,
        ...reasonsOf(attempt).map((reason) => `    ${outColors.dim(printable(reason))}`),
      ]),
    );
  } else if (answering.length === 0) {
    const near = nearestPath(
      request.path,
      table.routes.map((route) => toRouteInfo(route).path),
    );
    if (near) print(printable(`The nearest path is ${near}`));
  }
  return Number(answering.length === 0);
}

/** Compares with each path's parameters filled in from the request. */
function nearestPath(path: string, paths: string[]): string | undefined {
  const parts = path.split('/');
  const filled = new Map(
    paths.map((each) => [
      each
        .split('/')
        .map((part, index) => (part.includes('{') ? (parts[index] ?? '') : part))
        .join('/'),
      each,
    ]),
  );
  return filled.get(closest(path, filled.keys()) ?? '');
}

export async function routeMatch(
  options: ScanOptions,
  first: string,
  second: string | undefined,
  asJson: boolean,
): Promise<number> {
  const [method, url] = second === undefined ? ['GET', first] : [first.toUpperCase(), second];
  const request = toRequest(method, url);
  if (!request || !ALL_METHODS.includes(method) || HTTP_METHODS.includes(url)) {
    const message = `"${[first, second].join(' ').trim()}" is not a method and a path or URL.`;
    const hint = ALL_METHODS.includes(method)
      ? 'Write it as: docroute route:match GET /users/7'
      : suggest(method, ALL_METHODS);
    printProblems([{ code: 'usage', severity: 'error', message, ...adviceOf(hint) }]);
    return 2;
  }
  const { result, value } = await withScan(options, (scan) => scan);
  printOutcome(result);
  return result.ok && value ? explain(request, value, asJson) : exitStatusOf(result);
}
