import { InputError } from '../base/errors.js';

export const limits = {
  sourceBytes: 5 * 1024 * 1024,
  bracketDepth: 1000,
  argumentDepth: 32,
  routesPerHandler: 1000,
  routesPerProject: 500_000,
};

export function checkRouteCount(count: number): void {
  if (count <= limits.routesPerHandler) return;
  throw new InputError(
    'limit',
    'This handler makes more than 1,000 routes, which is the limit.',
    'Paths, optional parts, groups and versions multiply. Use a parameter in place of some.',
  );
}
