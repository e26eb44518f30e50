import { editsOf, type Edit } from '../../model/layer.js';
import { formatPlace, type Problems } from '../../model/problem.js';
import type { Callable } from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import type { Context } from '../context.js';
import type { DraftedController } from '../layers/drafting.js';
import { sets, type DraftedHandler, type Finder } from '../layers/handlers.js';
import { tagFor } from '../wiring/calls/argument-tags.js';
import { contractFor, typedParameters } from '../wiring/calls/parameter-types.js';

/** The `@bind` tags on a class itself. A subclass is another model, so it inherits none. */
export function classBinds({ layers, own }: DraftedController): Edit<'finds'>[] {
  return own.length > 0 ? editsOf(layers.at(-1)!.edits, 'finds') : [];
}

/** Which of a finder's parameters its tags fill, and how the first of the others converts the route parameter. */
function signatureOf(
  handler: DraftedHandler | undefined,
  sources: Context['sources'],
): Pick<Finder, 'contract' | 'tagged' | 'unfilled'> {
  const unconverted: Contract = { type: { kind: 'unknown' } };
  if (!handler) return { contract: unconverted, unfilled: [] };
  const all = typedParameters(handler, sources);
  // Only `@inject` moves the route parameter from the first place. A handler's other tags are for its own routes.
  const tags = editsOf(
    handler.layers.flatMap((layer) => layer.edits),
    'arguments',
  ).filter(
    ({ key, value: { from } }) =>
      from === 'service' || (from !== 'model' && !handler.routing && key !== all[0]?.name),
  );
  const isTagged = ({ name }: { name: string }): boolean => tagFor(name, tags) !== undefined;
  const [first, ...others] = all.filter((each) => !isTagged(each) && !each.keys?.some(isTagged));
  const plain = { type: first?.type, optional: true };
  return {
    contract: first
      ? contractFor(first, { action: handler.action, optional: true, plain })
      : unconverted,
    tagged: tags.length > 0 ? { handler, tags } : undefined,
    unfilled: others.map(({ name }) => name),
  };
}

/** The finders that a controller's `@bind` tags declare. */
export function findersOf(source: DraftedController, { problems, sources }: Context): Finder[] {
  const finders: Finder[] = [];
  const add = (edits: Edit<'finds'>[], callable: Callable, handler?: DraftedHandler): void => {
    for (const { value: parameter, place } of edits) {
      const signature = signatureOf(handler, sources);
      if (!callable.construct) finders.push({ parameter, callable, ...signature, place });
      else {
        const message = `@bind needs a function or a static method, but ${handler?.action} needs an instance.`;
        problems.error('invalid-tag', place, message, 'Make it static.');
      }
    }
  };
  for (const handler of source.handlers.filter((each) => sets(each, 'finds')))
    for (const { edits } of handler.layers) add(editsOf(edits, 'finds'), handler.callable, handler);

  for (const { edits } of source.layers.slice(0, source.outer.length)) {
    for (const { place } of editsOf(edits, 'finds')) {
      const hint =
        'Move it to the function that finds the model, or to a class with a static find.';
      problems.error('tag-scope', place, '@bind cannot stand on a whole file or folder.', hint);
    }
  }

  const binds = classBinds(source);
  if (binds.length === 0) return finders;
  const named = source.handlers.filter(({ name }) => name === 'find');
  const find = named.find(({ callable }) => !callable.construct) ?? named[0];
  const { import: holder, lineage } = source.holder!;
  if (find) add(binds, find.callable, find);
  // A parent in a package, such as an ORM's base class, may have it.
  else if (lineage.chain[0]!.declaration.parent) add(binds, { import: holder, member: 'find' });
  else {
    problems.error(
      'invalid-tag',
      binds[0]!.place,
      `@bind on a class uses its static method find, but ${source.controller.name} has no public one.`,
      'Add it, or move the tag to the method that finds the model.',
    );
  }
  return finders;
}

/** The finders by route parameter. Of two for one parameter, the second is an error. */
export function byParameter(all: readonly Finder[], problems: Problems): Map<string, Finder> {
  const found = new Map<string, Finder>();
  for (const finder of all) {
    const first = found.get(finder.parameter);
    if (!first) found.set(finder.parameter, finder);
    else if (formatPlace(first.place) !== formatPlace(finder.place)) {
      problems.error(
        'duplicate-finder',
        finder.place,
        `{${finder.parameter}} already has a finder at ${formatPlace(first.place)}.`,
        'Remove one, or rename the parameter.',
      );
    }
  }
  return found;
}
