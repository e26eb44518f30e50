import { unique } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import type { Literal } from '../../model/expression.js';
import { valuesOf, type Edit, type Scope } from '../../model/layer.js';
import { ALL_METHODS, ANY } from '../../model/methods.js';
import type { Problems } from '../../model/problem.js';
import { suggest } from '../../text/suggest.js';
import type { Context } from '../context.js';

/** The latest edit for each key of a map field, such as the `@where` pattern of each parameter. */
export function entriesOf<F extends 'where' | 'defaults' | 'validate'>(
  edits: readonly Edit<F>[] | undefined,
): Map<string, Edit<F>> {
  const entries = new Map<string, Edit<F>>();
  for (const edit of edits ?? []) {
    if (edit.mode === 'remove') entries.delete(edit.key!);
    else entries.set(edit.key!, edit);
  }
  return entries;
}

export function defaultsOf({ defaults }: Scope): Record<string, string> | undefined {
  return (
    defaults && Object.fromEntries([...entriesOf(defaults)].map(([key, { value }]) => [key, value]))
  );
}

export function metaOf(scope: Scope, problems: Problems): Record<string, Literal> | undefined {
  if (!scope.meta) return undefined;
  const meta = new Map<string, Literal>();
  for (const { key = '', mode, value, place } of scope.meta) {
    const list = [meta.get(key) ?? []].flat();
    if (mode === 'replace') meta.set(key, value);
    else if (mode === 'add') meta.set(key, unique([...list, ...[value].flat()]));
    else {
      const kept = list.filter((item) => ![value].flat().includes(item));
      const removed = value === undefined ? meta.delete(key) : kept.length < list.length;
      if (removed && value !== undefined) meta.set(key, kept);
      problems.expect(place, key, removed, () => ({
        code: 'nothing-to-remove',
        message: `The meta value "${key}" holds nothing to remove.`,
        hint: 'Check the spelling. Round brackets set a value.',
      }));
    }
  }
  return meta.size > 0 ? Object.fromEntries(meta) : undefined;
}

/** Spells out ANY, so that `@method[DELETE]` can take one method out of it. */
export function expandAny(edits: Edit[], anyMethods: string[]): Edit[] {
  const isAny = ({ field, value }: Edit): boolean => field === 'methods' && value === ANY;
  return edits.some(isAny)
    ? edits.flatMap((edit) =>
        isAny(edit) ? anyMethods.map((value) => ({ ...edit, value })) : edit,
      )
    : edits;
}

const isNoMethod = (method: string): boolean => !ALL_METHODS.includes(method);

export function methodsOf(scope: Scope, otherwise: string[]): string[] {
  const methods = valuesOf(scope.methods) ?? otherwise;
  const odd = methods.find(isNoMethod);
  if (odd !== undefined)
    throw new InputError(
      'invalid-tag',
      `"${odd}" is not an HTTP method that docroute serves.`,
      suggest(odd, ALL_METHODS),
    );
  if (methods.includes('CONNECT'))
    throw new InputError(
      'invalid-tag',
      'No route can answer CONNECT, since Node hands such a request to no framework.',
      "Listen for the server's connect event.",
    );
  if (methods.length === 0)
    throw new InputError(
      'invalid-tag',
      'No method is left for this route.',
      'Add one with @method.',
    );
  return methods.length > 1 ? unique(methods) : methods;
}

/** The environments that a route is limited to. */
export function envOf(scope: Scope): string[] | undefined {
  const names = valuesOf(scope.env)?.map((name) => name.toLowerCase());
  if (names?.length === 0)
    throw new InputError(
      'invalid-tag',
      'No environment is left for this route.',
      'List the ones that have it, or write @env(all).',
    );
  return names && !names.includes('all') ? unique(names) : undefined;
}

const RESERVED_FILE = /^(?:index$|docroute(?:\/|$))/i;
const UNPORTABLE_PART =
  /^\.|[<>:"|?*#%\p{Cc}\p{Cs}\u2028\u2029]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d|node_modules)$|\.d$|^.{201}/iu;

/** The output file, without its ending. */
export function fileOf(scope: Scope, { settings, problems }: Context): string {
  const edits = scope.file?.length ? scope.file : undefined;
  const parts = (edits?.map(({ value }) => value) ?? settings.defaultFile.split('/')).map((part) =>
    part.replace(/\.(?:[cm]?[jt]sx?|php)$/, ''),
  );
  const file = parts.filter((part) => part !== '.').join('/');
  const place = edits?.at(-1)!.place ?? settings.placeInConfig('defaultFile');
  if (parts.includes('..') || parts[0] === '' || /^[a-z]:$/i.test(parts[0] ?? '')) {
    problems.error(
      'invalid-file',
      place,
      `The output file "${file}" is outside the output folder.`,
      'Write a path under it, such as admin/users. --out moves the folder.',
    );
  } else if (RESERVED_FILE.test(file)) {
    problems.error(
      'invalid-file',
      place,
      `The output file "${file}" is one that docroute writes for itself.`,
      'Choose another name.',
    );
  } else if (file.split('/').some((part) => part === '' || UNPORTABLE_PART.test(part))) {
    problems.error(
      'invalid-file',
      place,
      `"${file}" cannot be the name of a file on every system.`,
      'Use letters, digits, dashes and slashes.',
    );
  }
  return file;
}
