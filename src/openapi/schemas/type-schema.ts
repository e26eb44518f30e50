import { unique } from '../../base/collections.js';
import { constraintsIn, type Constraint } from '../../model/types/constraints.js';
import { sendableMembers } from '../../model/types/contract.js';
import type {
  Field,
  Notes,
  ObjectNode,
  TupleNode,
  TypeGraph,
  TypeNode,
} from '../../model/types/graph.js';
import { textPatternsOf } from '../../model/types/text-pattern.js';
import { alternativesOf, defaultOf, discriminatorOf, mayBeAbsent } from '../../model/types/walk.js';
import type { Component, Components, Json, Origin } from './components.js';
import { discriminated, within } from './discriminators.js';

/**
 * Whether a type describes a result or a request, and how the request is validated. That decides
 * which fields are required.
 */
export interface SchemaUsage {
  graph: Pick<TypeGraph, 'get'>;
  isResult?: boolean;
  fillsDefaults?: boolean;
  rejectsUnknown?: boolean;
}

/** Whose keywords each kind of type takes. A literal takes none, since its `enum` says it all. */
const KEYWORDS_OF: Partial<Record<TypeNode['kind'], Constraint['appliesTo']>> = {
  number: 'number',
  bigint: 'number',
  string: 'string',
  array: 'array',
  tuple: 'array',
};

export function withNotes(schema: Json, notes: Notes): Json {
  const { description, examples, deprecated, default: value } = notes;
  if (description !== undefined) schema.description = description;
  if (value !== undefined) schema.default = value;
  if (examples) schema.examples = examples;
  if (deprecated) schema.deprecated = true;
  return schema;
}

function literalsSchema(values: unknown[]): Json {
  const [type, other] = unique(values.map((value) => typeof value));
  return { type: other ? undefined : type, enum: values };
}

/** Writes declared types as JSON Schema, for one use of them. */
export class TypeSchemas {
  readonly #key: string;

  constructor(
    private readonly components: Components,
    readonly use: SchemaUsage,
  ) {
    const { isResult, fillsDefaults, rejectsUnknown } = use;
    this.#key = isResult ? 'result' : `request ${!fillsDefaults} ${!!rejectsUnknown}`;
  }

  /** A fresh object, to which the caller may add. */
  of(node: TypeNode, origin: Origin): Json {
    const schema = this.#bare(node, origin);
    const { constraints } = node;
    if (!constraints || node.kind === 'union') return schema;
    const kinds = alternativesOf(node, this.use.graph).map(({ kind }) => kind);
    // JSON Schema says `integer` in the type, and a format reads best right after the type.
    const keywords = constraintsIn(constraints)
      .filter(({ name }) => name !== 'integer')
      .sort((a, b) => Number(b.name === 'format') - Number(a.name === 'format'));
    for (const { name: keyword, limit: value } of kinds.flatMap((kind) =>
      keywords.filter(({ appliesTo }) => appliesTo === KEYWORDS_OF[kind]),
    )) {
      // A template literal type has a pattern of its own.
      if (keyword === 'pattern' && schema.pattern !== undefined && schema.pattern !== value)
        schema.allOf = [...((schema.allOf as Json[] | undefined) ?? []), { pattern: value }];
      else schema[keyword] = value;
    }
    if (constraints.integer && kinds.every((kind) => kind === 'number')) schema.type = 'integer';
    else if (constraints.integer && kinds.includes('number')) schema.multipleOf ??= 1;
    if (node.kind === 'date' && !this.use.isResult)
      schema.format = constraints.format ?? 'date-time';
    // JSON Schema has no bounds for dates. These keywords are Ajv's.
    const length = schema.format === 'date' ? 10 : undefined;
    if (constraints.minDate && schema.format)
      schema.formatMinimum = constraints.minDate.slice(0, length);
    if (constraints.maxDate && schema.format)
      schema.formatMaximum = constraints.maxDate.slice(0, length);
    return schema;
  }

  isRequired(field: Field): boolean {
    const { graph, fillsDefaults } = this.use;
    return !mayBeAbsent(field, graph) && !(fillsDefaults && defaultOf(field, graph) !== undefined);
  }

  #bare(node: TypeNode, origin: Origin): Json {
    switch (node.kind) {
      case 'unknown':
        return {};
      case 'opaque':
        return this.use.isResult ? {} : { not: {} };
      case 'never':
      case 'undefined':
        return { not: {} };
      case 'string': {
        const [pattern, ...more] = textPatternsOf(node);
        const allOf = more.length > 0 ? more.map((each) => ({ pattern: each })) : undefined;
        return pattern === undefined ? { type: 'string' } : { type: 'string', pattern, allOf };
      }
      case 'bigint':
        return { type: ['integer', 'string'], pattern: String.raw`^-?\d+$` };
      case 'date':
        return { type: 'string', format: 'date-time' };
      case 'file':
        return { type: 'string', format: 'binary' };
      case 'literal':
        return literalsSchema([node.value]);
      case 'ref':
        return { $ref: this.#componentOf(node.id) };
      case 'array':
        return { type: 'array', items: this.of(node.item, origin) };
      case 'tuple':
        return this.#tuple(node, origin);
      case 'object':
        return this.#object(node, origin);
      case 'union':
        return this.#union(node, origin);
      default:
        return { type: node.kind };
    }
  }

  #tuple({ items, required, rest, tail = [] }: TupleNode, origin: Origin): Json {
    const prefixItems = items.map((item, index) => this.of(item, within(origin, String(index))));
    // JSON Schema cannot count from the end, so it can only ask that the tail's items be there.
    const ends = tail.map((item, index) => ({
      contains: this.of(item, within(origin, `tail ${index + 1}`)),
    }));
    return {
      type: 'array',
      prefixItems: items.length > 0 ? prefixItems : undefined,
      items: rest && this.#rest(rest, tail, within(origin, 'rest')),
      ...(ends.length > 1 ? { allOf: ends } : ends[0]),
      minItems: required + tail.length,
      maxItems: rest ? undefined : items.length,
    };
  }

  /** The further items of a tuple. A union gets a name, without which orval's type does not compile. */
  #rest(rest: TypeNode, tail: TypeNode[], origin: Origin): Json {
    if (tail.length === 0 && rest.kind !== 'union') return this.of(rest, origin);
    const write = (): Json => {
      if (tail.length === 0) return this.of(rest, origin);
      const last =
        tail.length === 1
          ? 'item has the last'
          : `${tail.length} items have the last ${tail.length}`;
      return {
        description: `The last ${last} of these types, and the others have the first.`,
        anyOf: [rest, ...tail].map((item, at) => this.of(item, within(origin, String(at + 1)))),
      };
    };
    return { $ref: this.components.add(origin, this.#key, write) };
  }

  #object({ fields: all, index = [] }: ObjectNode, origin: Origin): Json {
    const { graph, isResult, rejectsUnknown } = this.use;
    if (all.length + index.length === 0 && !isResult) return { not: { type: 'null' } };
    // A request with a field that is declared as `b?: never` is refused, and a result never has it.
    const fields = all.filter(
      ({ type, optional }) => type.kind !== 'never' || (optional && !isResult),
    );
    const required = fields.filter((field) => this.isRequired(field)).map(({ name }) => name);
    const schema: Json = { type: 'object' };
    if (required.length > 0) schema.required = required;
    if (fields.length > 0) {
      schema.properties = Object.fromEntries(
        fields.map((field) => {
          const own = holdsUnion(field.type) ? within(origin, field.name) : origin;
          const notes = isResult && field.isInitialized ? { ...field, default: undefined } : field;
          return [field.name, withNotes(this.of(field.type, own), notes)];
        }),
      );
    }
    if (rejectsUnknown) schema.additionalProperties = false;
    for (const { key, value } of index) {
      const [pattern] = alternativesOf(key, graph).flatMap(textPatternsOf);
      const values = this.of(value, within(origin, 'value'));
      if (key.constraints && pattern === undefined) {
        const declared = fields.length > 0 && literalsSchema(fields.map(({ name }) => name));
        const keys = this.of(key, origin);
        schema.propertyNames = declared ? { anyOf: [declared, keys] } : keys;
      }
      if (pattern === undefined) schema.additionalProperties = values;
      else schema.patternProperties = { ...(schema.patternProperties as Json), [pattern]: values };
    }
    return schema;
  }

  #union(node: Extract<TypeNode, { kind: 'union' }>, origin: Origin): Json {
    const { graph, isResult } = this.use;
    const all = (isResult ? node.members : sendableMembers(node.members, graph)).map((member) =>
      node.constraints
        ? { ...member, constraints: { ...member.constraints, ...node.constraints } }
        : member,
    );
    const hasNull = all.some(({ kind }) => kind === 'null');
    const values = all.flatMap((member) => (member.kind === 'literal' ? member.value : []));
    const others = all.filter(({ kind }) => !/^(?:null|undefined|literal)$/.test(kind));
    const objects = others.filter((member) =>
      alternativesOf(member, graph).every(({ kind }) => kind === 'object'),
    );
    const tagged = this.#tagged(objects, origin);
    const schemas = others.flatMap((member, at) =>
      tagged && objects.includes(member) ? [] : [this.of(member, within(origin, String(at + 1)))],
    );
    if (values.length > 0) schemas.unshift(literalsSchema(values));
    if (tagged) schemas.push(tagged);

    const [only, other] = schemas;
    if (!only) return hasNull ? { type: 'null' } : { not: {} };
    if (!other && !hasNull) return only;
    if (other || only.type === undefined || only.$ref)
      return { anyOf: hasNull ? [...schemas, { type: 'null' }] : schemas };
    only.type = [only.type, 'null'].flat();
    if (only.enum) only.enum = [...values, null];
    return only;
  }

  /** A discriminator has to be text, and can lead only to components, so each member gets a name. */
  #tagged(members: TypeNode[], origin: Origin): Json | undefined {
    const tag = discriminatorOf(members, this.use.graph);
    if (!tag) return undefined;
    if (tag.values.flat().some((value) => typeof value !== 'string'))
      return { oneOf: members.map((each, at) => this.of(each, within(origin, String(at + 1)))) };
    const named = members.map((member, at): [string[], Component] => {
      const texts = tag.values[at] as string[];
      if (member.kind === 'ref') return [texts, this.#componentOf(member.id)];
      const own = within(origin, texts[0]!);
      return [texts, this.components.add(own, this.#key, () => this.of(member, own))];
    });
    return discriminated(tag.name, named);
  }

  #componentOf(id: string): Component {
    const named = this.use.graph.get(id)!;
    return this.components.add(named, this.#key, () =>
      withNotes(this.of(named.type, named), named),
    );
  }
}

/**
 * Whether a type may hold a union. Only a union's members are named after their path, so other
 * types need no origin of their own.
 */
function holdsUnion({ kind }: TypeNode): boolean {
  return kind === 'union' || kind === 'array' || kind === 'tuple' || kind === 'object';
}
