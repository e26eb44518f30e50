import { remember } from '../../base/collections.js';
import { formatPlace } from '../../model/problem.js';
import type { Form, Middleware } from '../../model/route.js';
import type { Target } from '../targets/target.js';

/** How the result of one call is kept, where several routes use it. */
export interface Shared {
  key: string;
  acrossFunctions: boolean;
}

function idOf({ place, id, variant }: Middleware): string {
  return `${formatPlace(place)} ${id} ${variant}`;
}

/** A factory is called once for each place where it is written, so `throttle:5,60` on a class is one limit. */
export class Sharing {
  readonly #usages = new Map<string, Shared & { count: number; routine: number }>();

  /** `routines` has the forms of each generated function. */
  constructor(routines: readonly (readonly Form[])[], target: Target) {
    const namesakes = new Map<string, number>();
    routines.forEach((forms, routine) => {
      for (const form of forms) {
        for (const step of form.route.middleware) {
          if (!step.made) continue;
          const usage = remember(this.#usages, idOf(step), () => {
            const number = (namesakes.get(step.label) ?? 0) + 1;
            namesakes.set(step.label, number);
            const key = number > 1 ? `${step.label} #${number}` : step.label;
            return { key, acrossFunctions: false, count: 0, routine };
          });
          usage.count += target.repeats?.(form) ? 2 : 1;
          usage.acrossFunctions ||= routine !== usage.routine;
        }
      }
    });
  }

  /** Undefined for a call that only one statement has. */
  of(step: Middleware): Shared | undefined {
    const usage = this.#usages.get(idOf(step));
    return usage && usage.count > 1 ? usage : undefined;
  }
}
