import type { Layer } from '../../../model/layer.js';
import type { Route } from '../../../model/route.js';
import type { Context } from '../../context.js';
import type { DraftedController } from '../../layers/drafting.js';

const setsMethods = (layer: Layer): boolean =>
  layer.edits.some(({ field }) => field === 'methods') ||
  [...layer.routes, ...layer.groups].some(setsMethods);

/**
 * Warns of methods whose names have a meaning in Routeller and Sigil, and none here:
 * `middlewareAuth()`, `groupAdmin()`, and `deleteProduct()` with only a `@path`.
 */
export function checkMethodNames(
  { holder, handlers, layers }: DraftedController,
  routes: readonly Route[],
  { problems }: Context,
): void {
  for (const { name, action, current, layers: own } of handlers) {
    const verb = /^(?:post|put|patch|delete)(?=\p{Lu}|_|$)/u.exec(name)?.[0];
    if (!verb || [...layers, ...own].some(setsMethods)) continue;
    const route = routes.find((each) => each.action === action);
    if (!route || route.fallback || route.methods.includes(verb.toUpperCase())) continue;
    problems.warn(
      'implied-method',
      { file: current.file, line: current.member.line, column: current.member.column },
      `${action} answers ${route.methods.join(' and ')}, since no tag gives its method.`,
      `Write @${verb} or @get before the path, or put @conventions on its class.`,
    );
  }

  const members = [...(holder?.lineage.members.values() ?? [])];
  for (const versions of members) {
    const { file, member } = versions.at(-1)!;
    const { name, line, column, returnsClass } = member;
    const kind = /^(?:middleware|group)(?=\p{Lu}|_|$)/u.exec(name)?.[0];
    const isCalled = (): boolean =>
      members.flat().some((other) => other.member.methodUses?.some((use) => use.name === name));
    if (!kind || !member.parameters || isCalled()) continue;
    const runsIt = ({ handler, middleware }: Route): boolean =>
      handler.member === name || middleware.some(({ callable }) => callable.member === name);
    if (kind === 'group' && returnsClass !== undefined) {
      problems.warn(
        'unused-group',
        { file, line, column },
        `${name} does not nest ${returnsClass}, which gets neither this class's prefix nor its guards.`,
        `Remove the method, and write @group(parent=${holder!.import.name}) on ${returnsClass}.`,
      );
    } else if (kind === 'middleware' && routes.length > 0 && !routes.some(runsIt)) {
      problems.warn(
        'unused-middleware',
        { file, line, column },
        `${name} never runs, since a method's name does not make it middleware.`,
        `Write @middleware(this.${name}) on the class.`,
      );
    }
  }
}
