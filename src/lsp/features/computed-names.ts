import { unique } from '../../base/collections.js';
import { guardsOf } from '../../model/guards.js';
import { formatPlace, type Place } from '../../model/problem.js';
import type { TableSettings } from '../../model/settings.js';
import { builtinTags } from '../../tags/builtin/index.js';
import { identityOf, type Occurrence } from '../occurrences.js';
import type { ProjectView } from '../project-view.js';

/** Each use of a guard in the loaded config, such as `auth` or `throttle:5`. */
function guardsIn(settings: TableSettings): string[] {
  const layers = [...settings.groups.values(), ...settings.versions.values()];
  return [
    ...settings.globalMiddleware,
    ...settings.requiredGuards,
    ...settings.securitySchemes,
    ...[...settings.aliases, ...settings.middlewareGroups].flat(2),
    ...layers.flatMap(({ middleware }) => middleware),
  ];
}

/**
 * The places at which code gives a name, so that there is no text to edit: a custom tag that adds a
 * guard, or a config that computes a list. `written` are the occurrences that were found as text.
 */
export function computedUses(view: ProjectView, name: Occurrence, written: Occurrence[]): string[] {
  const { resolver, configFile } = view;
  const identity = identityOf(view, name.target);
  const isToken = name.target.kind === 'token';
  const meansIt = (file: string): boolean => {
    const target = resolver.resolve(name.text, isToken ? 'token' : 'middleware', { file });
    return target !== undefined && identityOf(view, target) === identity;
  };
  // A provider is listed by its token even where a built-in tag names its function or an alias.
  const isBuiltin = (place: Place): boolean =>
    view
      .tagsIn(place.file)
      .some(
        ({ use }) => formatPlace(use.place) === formatPlace(place) && builtinTags.includes(use.tag),
      );

  const tags = new Set(written.flatMap(({ use }) => (use ? formatPlace(use.place) : [])));
  const places = view.routes
    .flatMap((route) => guardsOf(route))
    .flatMap(({ name: used, place }) => (used === name.text ? place : []))
    .filter((place) => place.file !== configFile && !tags.has(formatPlace(place)))
    .filter((place) => meansIt(place.file) && !(isToken && isBuiltin(place)))
    .map(({ file, line }) => formatPlace({ file, line }));

  const loaded = guardsIn(resolver.context.settings).filter(
    (use) => use.split(/[:(]/)[0] === name.text,
  );
  const isComputed = loaded.length > written.filter(({ use }) => !use).length;
  return unique([
    ...places,
    ...(configFile && isComputed && meansIt(configFile) ? [configFile] : []),
  ]);
}
