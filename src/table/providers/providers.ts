import { editsOf } from '../../model/layer.js';
import { formatPlace, type Problems } from '../../model/problem.js';
import type { DraftedController } from '../layers/drafting.js';
import { sets, type Provider } from '../layers/handlers.js';

export function providersDeclaredBy({ handlers }: DraftedController): Provider[] {
  const providing = handlers.filter((handler) => sets(handler, 'provides'));
  return providing.flatMap((handler) => {
    const edits = handler.layers.flatMap((layer) => layer.edits);
    return editsOf(edits, 'provides').map(({ value: token, place }) => ({
      token,
      handler,
      tags: editsOf(edits, 'arguments'),
      place,
    }));
  });
}

/** The providers by token, leaving out any that closes a circle. */
export function byToken(all: readonly Provider[], problems: Problems): Map<string, Provider> {
  const providers = new Map<string, Provider>();
  for (const provider of all) {
    const { token, place } = provider;
    const first = providers.get(token);
    if (!first) providers.set(token, provider);
    else if (formatPlace(first.place) !== formatPlace(place)) {
      const message = `"${token}" already has a provider at ${formatPlace(first.place)}.`;
      problems.error('duplicate-provider', place, message, 'Remove one, or rename the token.');
    }
  }

  const cleared = new Set<string>();
  const visit = (token: string, way: string[]): void => {
    const provider = providers.get(token);
    if (!provider || cleared.has(token)) return;
    if (way.includes(token)) {
      const circle = [...way.slice(way.indexOf(token)), token].join(' → ');
      const hint = 'Take one of them out of its @inject.';
      problems.error(
        'cycle',
        provider.place,
        `These providers need each other in a circle: ${circle}.`,
        hint,
      );
      providers.delete(token);
      return;
    }
    for (const { key, value } of provider.tags)
      if (value.from === 'service') visit(value.key ?? key!, [...way, token]);
    cleared.add(token);
  };
  for (const token of [...providers.keys()]) visit(token, []);
  return providers;
}
