import type { Edit } from '../../../model/layer.js';

/** What an `@inject`, `@model` or `@from…` tag says of one parameter. */
export type Tagged = Edit<'arguments'>;

/** The tag that names a parameter. An unused one may start with `_`. */
export function tagFor(name: string, tags: readonly Tagged[]): Tagged | undefined {
  return tags.findLast(({ key }) => key === name || `_${key}` === name);
}
