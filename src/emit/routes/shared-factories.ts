import { remember } from '../../base/collections.js';
import { formatPlace } from '../../model/problem.js';
import type { Middleware } from '../../model/route.js';
import type { Target } from '../targets/target.js';
import type { Sharing } from './expressions.js';
import type { Routine } from './layout.js';

interface Usage {
  key: string;
  count: number;
  routines: Set<Routine>;
}

/** A factory is called once for each place where it is written, so `throttle:5,60` on a class is one limit. */
export function planSharing(routines: readonly Routine[], target: Target): Sharing {
  const usages = new Map<string, Usage>();
  const namesakes = new Map<string, number>();
  const usageOf = (step: Middleware): Usage =>
    remember(usages, `${formatPlace(step.place)} ${step.id} ${step.variant}`, () => {
      const number = (namesakes.get(step.label) ?? 0) + 1;
      namesakes.set(step.label, number);
      return {
        key: number > 1 ? `${step.label} #${number}` : step.label,
        count: 0,
        routines: new Set(),
      };
    });

  for (const routine of routines) {
    for (const { forms } of routine.blocks) {
      for (const form of forms) {
        for (const step of form.route.middleware) {
          if (!step.made) continue;
          const usage = usageOf(step);
          usage.count += target.repeats?.(form) ? 2 : 1;
          usage.routines.add(routine);
        }
      }
    }
  }
  return (step) => {
    const { key, count, routines: users } = usageOf(step);
    return count > 1 ? { key, acrossFunctions: users.size > 1 } : undefined;
  };
}
