import { remember } from '../../base/collections.js';
import { formatPlace } from '../../model/problem.js';
import type { Form, Middleware } from '../../model/route.js';
import type { Target } from '../targets/target.js';

/** A call of a middleware factory, and how many of a stretch's statements have it. */
export interface FactoryUse {
  id: string;
  label: string;
  count: number;
}

/** How the result of one call is kept, where several routes use it. */
export interface Shared {
  key: string;
  acrossFunctions: boolean;
}

function idOf({ place, id, variant }: Middleware): string {
  return `${formatPlace(place)} ${id} ${variant}`;
}

export function factoriesIn(forms: readonly Form[], target: Target): FactoryUse[] {
  let uses: Map<string, FactoryUse> | undefined;
  for (const form of forms) {
    for (const step of form.route.middleware) {
      if (!step.made) continue;
      const id = idOf(step);
      uses ??= new Map();
      const use = remember(uses, id, () => ({ id, label: step.label, count: 0 }));
      use.count += target.repeats?.(form) ? 2 : 1;
    }
  }
  return uses ? [...uses.values()] : [];
}

/** A factory is called once for each place where it is written, so `throttle:5,60` on a class is one limit. */
export class Sharing {
  readonly #usages = new Map<string, Shared & { count: number; routine: number }>();

  /** `routines` has the uses of each generated function. */
  constructor(routines: readonly (readonly FactoryUse[])[]) {
    const namesakes = new Map<string, number>();
    routines.forEach((uses, routine) => {
      for (const { id, label, count } of uses) {
        const usage = remember(this.#usages, id, () => {
          const number = (namesakes.get(label) ?? 0) + 1;
          namesakes.set(label, number);
          const key = number > 1 ? `${label} #${number}` : label;
          return { key, acrossFunctions: false, count: 0, routine };
        });
        usage.count += count;
        usage.acrossFunctions ||= routine !== usage.routine;
      }
    });
  }

  of(step: Middleware): Shared | undefined {
    return this.byId(idOf(step));
  }

  /** Undefined for a call that only one statement has. */
  byId(id: string): Shared | undefined {
    const usage = this.#usages.get(id);
    if (!usage || usage.count === 1) return undefined;
    return { key: usage.key, acrossFunctions: usage.acrossFunctions };
  }
}
