import { remember } from '../base/collections.js';
import { describeRoute } from '../model/listing.js';
import type { Problems } from '../model/problem.js';
import type { Form, Route } from '../model/route.js';
import type { Dialect } from './code/dialect.js';
import type { Target } from './targets/target.js';

/* What a table may hold, and the output cannot. */

export function refuse(
  route: Route,
  target: Target,
  reason: string,
  hint: string,
  problems: Problems,
): void {
  problems.error(
    'unsupported',
    route.place,
    `${target.name} cannot serve ${describeRoute(route)}: ${reason}.`,
    hint,
  );
}

function refuseOptions({ options, middleware }: Route, { name }: Target, problems: Problems): void {
  for (const { place } of options ?? []) {
    const message = `@routeOptions sets Fastify's route options, and the target is ${name}.`;
    problems.error('unsupported', place, message, 'Use @validate or middleware in its place.');
  }
  for (const { place, onRequest } of middleware) {
    if (!onRequest) continue;
    const message = `@onRequest adds a hook of Fastify's, and the target is ${name}.`;
    problems.error('unsupported', place, message, 'Write @middleware in its place.');
  }
}

export function checkRoute(
  route: Route,
  target: Target,
  dialect: Dialect,
  problems: Problems,
): void {
  const refusal = target.refuse?.(route);
  if (refusal) refuse(route, target, ...refusal, problems);
  if (!target.takesOptions) refuseOptions(route, target, problems);

  const { from } = route.handler.import;
  if (dialect.module === 'esm' && /[#?%]/.test(from)) {
    problems.error(
      'unsupported',
      { file: from },
      'An import cannot name this file, since it would read "#", "?" and "%" as parts of a URL.',
      'Rename the file or its folder.',
    );
  }
}

/** Reports output files whose names differ only by case. `forms` are in the order of registration. */
export function checkSpellings(forms: readonly Form[], problems: Problems): void {
  const spellings = new Map<string, string>();
  for (const { route } of forms) {
    const { file, place } = route;
    if (spellings.get(file.toLowerCase()) === file) continue;
    // Folders count too: admin/a and Admin/b are one folder on some systems and two on others.
    file.split('/').forEach((_, index, parts) => {
      const path = parts.slice(0, index + 1).join('/') + (index < parts.length - 1 ? '/' : '');
      const other = remember(spellings, path.toLowerCase(), () => path);
      if (other === path) return;
      problems.error(
        'invalid-file',
        place,
        `The output files "${path}" and "${other}" differ only by case, which Windows and macOS do not tell apart.`,
        'Spell them the same.',
      );
    });
  }
}
