import { groupBy } from '../../base/collections.js';
import { excerptOf, forRoutes, placeText, Refusal } from '../planning/old-app.js';
import type { Plan } from '../planning/plan.js';
import type { Term } from '../reading/model.js';
import { keepsNoState, keyOf } from '../traits/identity.js';
import type { Layout, ChainMiddleware } from './layout.js';
import { Speller, type Origins, type Spelled } from './spelling.js';

/** Whether writing a middleware twice would make two of something that keeps state. */
function makesState({ form, value }: Term): boolean {
  if (form?.kind === 'call')
    return (
      (value.kind === 'call' && !keepsNoState(value)) ||
      [form.callee, ...form.args].some(makesState)
    );
  if (form?.kind === 'member' || form?.kind === 'spread') return makesState(form.of);
  if (form?.kind === 'list') return form.items.some(makesState);
  return form?.kind === 'map' && form.entries.some(([, item]) => makesState(item));
}

/**
 * Spells each middleware that the tags have. A factory is called once for each place where a tag names
 * it, so a result with state must not be needed in several places, or stay on a router too.
 */
export function spellMiddleware(
  layouts: readonly Layout[],
  { chains, removal }: Plan,
  origins: Origins,
): Map<ChainMiddleware, Spelled> {
  const written = layouts.flatMap(({ header, handlers }) => [header, ...handlers.values()].flat());
  const inRoutes = groupBy(
    chains.flatMap((chain) => chain.middleware.map((use): ChainMiddleware => ({ ...use, chain }))),
    ({ term }) => keyOf(term.value),
  );
  const speller = new Speller(origins);
  const spelled = new Map<ChainMiddleware, Spelled>();
  for (const [key, places] of groupBy(
    written.flatMap((line) => line.middleware),
    ({ term }) => keyOf(term.value),
  )) {
    const all = inRoutes.get(key)!;
    const isShared =
      places.length > 1 || all.some(({ guard }) => guard && !removal.layers.has(guard));
    for (const use of places) {
      const { term } = use;
      const routes = all.filter((it) => it.term.node === term.node).map((it) => it.chain.layer);
      if (isShared && makesState(term))
        throw new Refusal(
          `${excerptOf(term)} at ${placeText(term)} may keep state, and each tag would make it anew. Export it as a constant from a middleware file`,
          routes,
        );
      spelled.set(
        use,
        forRoutes(routes, () => speller.middleware(term)),
      );
    }
  }
  return spelled;
}
