import { isRecord } from '../base/collections.js';
import { InputError } from '../base/errors.js';
import { FIELD_NAMES, FIELDS, type Field } from '../model/fields.js';
import { emptyLayer, type Edit, type Layer, type Mode } from '../model/layer.js';
import type { Place, Problems } from '../model/problem.js';
import { splitList } from './syntax/lists.js';
import type {
  DraftList,
  DraftMeta,
  DraftMiddleware,
  HandlerFilter,
  RouteDraft,
  TagSubject,
} from './tag.js';

/** A callback that a class's tag passed to `eachHandler`, with that tag's name and place. */
export interface Visitor {
  visit(handler: RouteDraft): void;
  name: string;
  place: Place;
}

/** What a draft shares with the route and group drafts made from it. */
export interface Session {
  subject: TagSubject;
  problems: Problems;
  /** The tag that is being applied. */
  name: string;
  place: Place;
  visitors: Visitor[];
}

/** Records what tags write as a layer's edits. The fields of RouteDraft are defined below. */
class Draft {
  constructor(
    readonly layer: Layer,
    readonly session: Session,
  ) {
    // A misspelt field, as in `draft.middlewares = …`, has to throw, or a guard would go unseen.
    Object.preventExtensions(this);
  }

  get subject(): TagSubject {
    return this.session.subject;
  }

  get routes(): RouteDraft[] {
    return this.layer.routes.map((layer) => openDraft(layer, this.session));
  }

  get middleware(): DraftMiddleware {
    const record = (mode: Mode, items: (string | HandlerFilter)[]): void => {
      const last = isRecord(items.at(-1)) ? items.pop() : {};
      const filter = last as Pick<Edit, 'only' | 'except' | 'onRequest'>;
      if ((filter.only ?? filter.except) && this.subject.kind !== 'class') {
        throw new InputError(
          'tag-scope',
          'only= and except= choose among the handlers of a class.',
          'Move the tag to the class, or drop the key.',
        );
      }
      for (const value of strings('middleware', items).flatMap(splitList)) {
        this.layer.edits.push({
          field: 'middleware',
          mode,
          value,
          only: filter.only,
          except: filter.except,
          onRequest: filter.onRequest,
          place: this.session.place,
        });
      }
    };
    return {
      add: (...items) => record('add', items),
      remove: (...items) => record('remove', items),
    };
  }

  addRoute(): RouteDraft {
    return this.#child(this.layer.routes);
  }

  addGroup(): RouteDraft {
    this.#requireClass('addGroup');
    return this.#child(this.layer.groups);
  }

  eachHandler(visit: Visitor['visit']): void {
    this.#requireClass('eachHandler');
    this.session.visitors.push({ visit, name: this.session.name, place: this.session.place });
  }

  report(
    message: string,
    { hint, severity = 'error' }: Parameters<RouteDraft['report']>[1] = {},
  ): void {
    const { problems, place } = this.session;
    if (severity === 'note') problems.note('invalid-tag', place, message, hint);
    else problems.add({ code: 'invalid-tag', severity, ...place, message, hint });
  }

  /**
   * The field that an edit goes to. On a class, `name` is a prefix for route names. On a handler, a
   * `prefix` that replaces goes in front of the class's.
   */
  fieldFor(field: Field, mode: Mode): Field {
    if (this.subject.kind === 'class') return field === 'name' ? 'namePrefix' : field;
    return field === 'prefix' && mode === 'replace' ? 'frontPrefix' : field;
  }

  record(field: Field, mode: Mode, value: unknown, key?: string): void {
    const edit = { field: this.fieldFor(field, mode), mode, value, key, place: this.session.place };
    this.layer.edits.push(edit as Edit);
  }

  #child(siblings: Layer[]): RouteDraft {
    const layer = emptyLayer(this.session.place);
    siblings.push(layer);
    return openDraft(layer, this.session);
  }

  #requireClass(method: string): void {
    if (this.subject.kind !== 'class') throw new TypeError(`${method}() works on a class only`);
  }
}

class List implements DraftList {
  constructor(
    private readonly draft: Draft,
    private readonly field: Field,
  ) {}

  get values(): readonly string[] {
    const values = this.draft.layer.edits
      .filter(
        ({ field, mode }) => mode !== 'remove' && field === this.draft.fieldFor(this.field, mode),
      )
      .map((edit) => edit.value as string);
    return Object.freeze(values);
  }

  add(...values: string[]): void {
    this.#record('add', values);
  }

  replace(...values: string[]): void {
    this.#record('replace', values);
  }

  remove(...values: string[]): void {
    this.#record('remove', values);
  }

  #record(mode: Mode, values: string[]): void {
    const { draft, field } = this;
    for (const value of strings(field, values)) {
      if (field === 'file' || field === 'prefix')
        for (const part of this.#parts(value)) draft.record(field, mode, part);
      else draft.record(field, mode, field === 'methods' ? value.toUpperCase() : value);
    }
  }

  /** Prefixes and files are kept in parts, so that `@prefix[v1]` can take one out of `api/v1`. */
  #parts(value: string): string[] {
    if (this.field === 'file') return value.split(/[/\\]/);
    if (!/^(?:[\w/:.-]|\{[\w-]+\})+$/.test(value)) return [value];
    const parts = value.split('/').filter(Boolean);
    return parts.length > 0 ? parts : [''];
  }
}

function mapOf(draft: Draft, field: Field): DraftMeta {
  const checked = (key: string, value: unknown): unknown => {
    if (field === 'meta') return asData(value, key, 0);
    return field === 'arguments' ? value : String(value);
  };
  return {
    set: (key, value) => draft.record(field, 'replace', checked(key, value), key),
    delete: (key) => draft.record(field, 'remove', undefined, key),
    add: (key, ...values) => draft.record(field, 'add', checked(key, values.flat()), key),
    remove: (key, ...values) => draft.record(field, 'remove', checked(key, values.flat()), key),
  };
}

function strings(field: string, values: unknown[]): string[] {
  const flat = values.some(Array.isArray) ? values.flat() : values;
  if (flat.every((value) => typeof value === 'string')) return flat;
  throw new TypeError(`draft.${field} takes strings`);
}

function asData(value: unknown, key: string, depth: number): unknown {
  if (
    value === null ||
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    Number.isFinite(value)
  )
    return value;
  if (depth < 40 && Array.isArray(value)) return value.map((item) => asData(item, key, depth + 1));
  if (
    depth < 40 &&
    isRecord(value) &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value) as null)
  ) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.fromEntries(entries.map(([name, item]) => [name, asData(item, key, depth + 1)]));
  }
  throw new TypeError(`the meta value "${key}" is not JSON data`);
}

function define(
  field: Field,
  get: (draft: Draft) => unknown,
  set?: (draft: Draft, value: unknown) => void,
): void {
  Object.defineProperty(Draft.prototype, field, {
    get(this: Draft) {
      return get(this);
    },
    set(this: Draft, value: unknown) {
      if (!set) throw new TypeError(`draft.${field} cannot be assigned; call one of its methods`);
      set(this, value);
    },
  });
}

function defineValue(field: Field, takes: readonly string[]): void {
  define(
    field,
    (draft) =>
      draft.layer.edits.findLast((edit) => edit.field === draft.fieldFor(field, 'replace'))?.value,
    (draft, value) => {
      if (value === undefined) return;
      if (!takes.includes(typeof value) || value === null || Number.isNaN(value))
        throw new TypeError(`draft.${field} takes a ${takes[0]}`);
      draft.record(field, 'replace', value);
    },
  );
}

for (const field of FIELD_NAMES) {
  const { shape, takes = [] } = FIELDS[field];
  if (shape === 'value') defineValue(field, takes);
  else if (shape === 'map') define(field, (draft) => mapOf(draft, field));
  else if (shape !== 'custom') define(field, (draft) => new List(draft, field));
}

export function openDraft(layer: Layer, session: Session): RouteDraft {
  return new Draft(layer, session) as unknown as RouteDraft;
}
