import type { RouteFeature, Version } from '../../model/frameworks/framework.js';
import { requirementOf } from '../../model/frameworks/index.js';
import { describeRoute } from '../../model/listing.js';
import { HTTP_METHODS } from '../../model/methods.js';
import type { Problems } from '../../model/problem.js';
import type { Route } from '../../model/route.js';
import type { RouteTable } from '../../model/table.js';

/** The oldest major version that compiles the output. */
export const OLDEST_TYPESCRIPT = 5;

const HAS: Record<RouteFeature, (route: Route) => boolean> = {
  'catch-all': ({ segments }) => segments.at(-1)?.kind === 'rest',
  host: ({ domain }) => domain !== undefined,
  port: ({ port }) => port !== undefined,
  method: ({ methods }) => methods.some((method) => !HTTP_METHODS.includes(method)),
};

/** Names a framework that is too old: in an error for each route that it would fail, or else in a note. */
export function checkVersion(
  target: string,
  table: RouteTable,
  versionOf: (name: string) => Version | undefined,
  problems: Problems,
): void {
  const need = requirementOf(target);
  const version = need && versionOf(need.package);
  if (!version || need.fits(version)) return;
  const { package: name, wanted, hint = `Upgrade ${name}.` } = need;
  const featureOf = (route: Route): RouteFeature | undefined =>
    need.breaks.find((feature) => HAS[feature](route));
  const broken = table.routes.filter(featureOf);
  for (const route of broken) {
    const message = `${name} ${version.text} cannot serve ${describeRoute(route)}: its ${featureOf(route)} needs ${name} ${wanted}.`;
    problems.error('unsupported', route.place, message, hint);
  }
  if (broken.length > 0) return;
  const message = `The route files are written for ${name} ${wanted}, and this project has ${version.text}.`;
  problems.note(
    'framework-version',
    undefined,
    message,
    `No route is known to fail on it. ${hint}`,
  );
}

/** Says so where a project's compiler is older than the generated TypeScript is checked with. */
export function checkTypeScript(version: Version | undefined, problems: Problems): void {
  if (!version || version.major >= OLDEST_TYPESCRIPT) return;
  problems.note(
    'typescript-version',
    undefined,
    `The route files are written for TypeScript ${OLDEST_TYPESCRIPT}.0 or later, and this project has ${version.text}, which may not compile them.`,
    'Upgrade typescript, or pass --lang js.',
  );
}
