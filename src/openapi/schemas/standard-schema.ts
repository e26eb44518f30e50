import { isRecord, remember } from '../../base/collections.js';
import { callableKey } from '../../model/listing.js';
import type { Callable } from '../../model/route.js';
import { shortHash } from '../../text/hash.js';
import { camelCase } from '../../text/words.js';
import {
  PartOfComponent,
  type Component,
  type Components,
  type Json,
  type Origin,
} from './components.js';
import { addDiscriminators } from './discriminators.js';

/** What is learned of a `@validate` schema by loading it, such as its JSON Schema. */
export interface SchemaFacts {
  /** Absent where it offers no JSON Schema. */
  json?: Json;
  acceptsNothing: boolean;
}

/** Keywords whose values are data, in which `$ref` is only a key. */
const DATA = new Set(['const', 'default', 'enum', 'examples']);
/** Keywords whose keys are names. */
const MAPS = new Set(['properties', 'patternProperties', 'dependentSchemas']);

function withRefs(value: unknown, replace: (pointer: string) => unknown, isMap = false): unknown {
  if (Array.isArray(value)) return value.map((item) => withRefs(item, replace));
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).flatMap(([key, item]): [string, unknown][] => {
    if (isMap) return [[key, withRefs(item, replace)]];
    if (key === '$ref' && typeof item === 'string' && item.startsWith('#'))
      return [[key, replace(item)]];
    if (/^(?:\$schema|\$defs|definitions|\$?id)$/.test(key)) return [];
    return [[key, DATA.has(key) ? item : withRefs(item, replace, MAPS.has(key))]];
  });
  return Object.fromEntries(entries);
}

/** The definition that a pointer leads into, if any, and the way on from there. */
function split(pointer: string): [definition: string | undefined, rest: string] {
  const [, name, rest = ''] = /^#(?:\/(?:\$defs|definitions)\/([^/]+))?(.*)$/s.exec(pointer)!;
  return [name?.replaceAll('~1', '/').replaceAll('~0', '~'), rest];
}

/** Makes components of the schemas in `@validate` tags, and of the definitions inside them. */
export class StandardSchemas {
  readonly #roots = new Map<string, Component>();

  constructor(
    private readonly components: Components,
    readonly factsOf: (schema: Callable) => SchemaFacts | undefined,
  ) {}

  /** Undefined for a schema that offers no JSON Schema. */
  componentOf(schema: Callable): Component | undefined {
    const json = this.factsOf(schema)?.json;
    return json && remember(this.#roots, callableKey(schema), () => this.#hoist(schema, json));
  }

  #hoist(schema: Callable, json: Json): Component {
    const { name: own, from: file } = schema.import;
    const wish = schema.member ? `${own}.${schema.member}` : own;
    const name = (/^[\w.-]+$/.test(wish) ? wish : camelCase(wish)) || 'Schema';
    const definitions = new Map(Object.entries((json.$defs ?? json.definitions ?? {}) as Json));
    const bodyOf = (key: string | undefined): unknown =>
      key === undefined ? json : definitions.get(key);

    /** A named definition becomes one component, which all the schemas that hold it share. */
    const originOf = (key: string | undefined): Origin => {
      const id = `${callableKey(schema)} ${key ?? ''}`;
      if (key === undefined && typeof json.id !== 'string') return { id, name, file };
      if (key && /^(?:__schema)?\d+$/.test(key))
        return { id, name: `${name}Part${Number(key.replace(/\D+/, '')) + 1}`, file };
      const reached = new Set([key]);
      const label = (each: string | undefined): unknown => each ?? json.id ?? id;
      const texts: unknown[] = [];
      for (const each of reached) {
        const note = (pointer: string): unknown => {
          const [definition, rest] = split(pointer);
          reached.add(definition);
          return [label(definition), rest];
        };
        texts.push(withRefs(bodyOf(each), note));
      }
      const title = String(label(key));
      return { id: `${title} ${shortHash(JSON.stringify(texts), 16)}`, name: title, file };
    };

    const hoisted = new Map<string | undefined, Component>();
    const componentAt = (key: string | undefined): Component =>
      remember(hoisted, key, () => this.components.add(originOf(key), 'schema'));
    const replace = (pointer: string): unknown => {
      const [definition, rest] = split(pointer);
      const component = componentAt(definition);
      return rest === '' ? component : new PartOfComponent(component, rest);
    };
    const { $ref: alias, ...others } = withRefs(json, (pointer) => pointer) as Json;
    const isAlias = typeof alias === 'string' && Object.keys(others).length === 0;
    const root = componentAt(isAlias ? split(alias)[0] : undefined);
    for (const [key, component] of hoisted)
      component.schema = (withRefs(bodyOf(key), replace) ?? {}) as Json;
    for (const { schema: own, origin } of hoisted.values())
      addDiscriminators(own, origin, this.components);
    return root;
  }
}
