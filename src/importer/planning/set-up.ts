import type { Node } from 'oxc-parser';
import { remember } from '../../base/collections.js';
import type { SourceNode } from '../code/source-file.js';
import { statementsOf } from '../../scanner/parsing/ast/statements.js';
import { eagerNodesIn } from '../../scanner/parsing/ast/tree.js';
import type { Chain } from './chains.js';
import { excerptOf, placeText, Refusal, type OldApp } from './old-app.js';

/** Statements that nothing a controller or a factory does can depend on. */
const HARMLESS = /^(?:console|log(?:ger)?|debug|app|module\.exports|exports)\b/;

/**
 * `registerRoutes` loads the controllers and calls the factories of their middleware. This refuses a
 * route for which that would now happen ahead of a statement that may prepare it.
 */
export function checkSetUp(
  { layer, middleware }: Chain,
  { source, node }: SourceNode,
  old: OldApp,
): void {
  const own = [node, ...source.ancestorsOf(node)].find((it) => statementsOf(source.parentOf(it)))!;
  const statements = statementsOf(source.parentOf(own))!;
  const made = middleware.flatMap(({ term, guard }) => (term.value.kind === 'call' && guard) || []);
  const steps = [layer, ...made].flatMap(({ during }) => during);
  const end = Math.max(0, ...steps.map((step) => statements.indexOf(step.node)));

  const acts = (each: Node): boolean =>
    each.type === 'ExpressionStatement' && !HARMLESS.test(source.textOf(each));
  const setUp = statements
    .slice(statements.indexOf(own) + 1, end)
    .find((each) => !routingSteps(old).has(each) && eagerNodesIn(each).some(acts));
  if (!setUp) return;
  const site = { source, node: setUp };
  throw new Refusal(
    `It is added after ${excerptOf(site)} at ${placeText(site)}, which it may need, and registerRoutes comes before that`,
  );
}

const known = new WeakMap<OldApp, Set<Node>>();

/** The statements that added a layer to a router. */
function routingSteps(old: OldApp): Set<Node> {
  return remember(known, old, () => {
    const layers = old.findings.routers.flatMap((router) => router.layers);
    return new Set(layers.flatMap(({ during }) => during.map(({ node }) => node)));
  });
}
