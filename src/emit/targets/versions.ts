import { describeRoute } from '../../model/listing.js';
import { HTTP_METHODS } from '../../model/methods.js';
import type { Problems } from '../../model/problem.js';
import type { Route } from '../../model/route.js';
import type { RouteTable } from '../../model/table.js';

/** A package's version as a project has it. A range such as `^4.2.0` has any minor version. */
export interface Version {
  text: string;
  major: number;
  minor: number;
}

interface Need {
  name: string;
  /** The versions that the target's code is written for, in words and as a test. */
  wanted: string;
  fits(version: Version): boolean;
  /** What of a route fails on any other version. */
  breaks(route: Route): string | false;
  hint?: string;
}

const catchAll = ({ segments }: Route): string | false =>
  segments.at(-1)?.kind === 'rest' && 'its catch-all';

const port = (route: Route): string | false => route.port !== undefined && 'its port';

const NEEDS: Record<string, Need> = {
  express4: {
    name: 'express',
    wanted: '4',
    fits: ({ major }) => major <= 4,
    breaks: catchAll,
    hint: 'Pass --target express, which goes by the version.',
  },
  express5: {
    name: 'express',
    wanted: '5',
    fits: ({ major }) => major >= 5,
    breaks: (route) => catchAll(route) || port(route),
    hint: 'Pass --target express, which goes by the version.',
  },
  fastify: {
    name: 'fastify',
    wanted: '5 or later',
    fits: ({ major }) => major >= 5,
    breaks: (route) =>
      (route.domain !== undefined && 'its host') ||
      port(route) ||
      (route.methods.some((method) => !HTTP_METHODS.includes(method)) && 'its method'),
  },
  koa: {
    name: '@koa/router',
    wanted: '14 or later',
    fits: ({ major }) => major >= 14,
    breaks: catchAll,
  },
  hono: {
    name: 'hono',
    wanted: '4.8 or later',
    fits: ({ major, minor }) => major > 4 || (major === 4 && minor >= 8),
    breaks: catchAll,
  },
};

/** The package whose version decides what a target can serve. */
export function frameworkOf(target: string): string | undefined {
  return Object.hasOwn(NEEDS, target) ? NEEDS[target]!.name : undefined;
}

/** Names a framework that is too old: in an error for each route that it would fail, or else in a note. */
export function checkVersion(
  target: string,
  table: RouteTable,
  versionOf: (name: string) => Version | undefined,
  problems: Problems,
): void {
  const need = Object.hasOwn(NEEDS, target) ? NEEDS[target] : undefined;
  const version = need && versionOf(need.name);
  if (!version || need.fits(version)) return;
  const { name, wanted, hint = `Upgrade ${name}.` } = need;
  const broken = table.routes.filter((route) => need.breaks(route));
  for (const route of broken) {
    const message = `${name} ${version.text} cannot serve ${describeRoute(route)}: ${need.breaks(route)} needs ${name} ${wanted}.`;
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
