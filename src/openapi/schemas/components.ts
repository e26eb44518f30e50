import { groupBy, remember } from '../../base/collections.js';
import type { NamedType } from '../../model/types/graph.js';
import { uniqueNames } from '../../model/types/names.js';
import { numbered } from '../../text/words.js';

export type Json = Record<string, unknown>;

/** What a component is named after. */
export type Origin = Pick<NamedType, 'id' | 'name' | 'file'>;

/**
 * A schema under `components`. It stands as the value of a `$ref`, and becomes the pointer when the
 * document is written, since no name is certain until all of them are known.
 */
export class Component {
  #schema: Json | undefined;
  /**
   * A type may give different schemas as a request and as a result. Equal ones have the same
   * number.
   */
  variant = 0;
  name: string | undefined;

  constructor(
    readonly origin: Origin,
    /**
     * What the type is used for: `result`, or a key for the way in which a request is validated.
     */
    readonly use: string,
    private readonly write: () => Json = () => ({}),
  ) {}

  /** It is written when it is first needed, so that a long chain of types takes no stack. */
  get schema(): Json {
    return (this.#schema ??= this.write());
  }

  set schema(schema: Json) {
    this.#schema = schema;
  }

  toJSON(): string {
    return this.name === undefined
      ? `${this.origin.id} ${this.variant}`
      : `#/components/schemas/${this.name}`;
  }
}

/** A `$ref` to a part of a component, such as `/properties/name`. */
export class PartOfComponent {
  constructor(
    readonly component: Component,
    private readonly pointer: string,
  ) {}

  toJSON(): string {
    return this.component.toJSON() + this.pointer;
  }
}

/** The components that a part of the document refers to, directly or through others. */
export function componentsIn(root: object): Set<Component> {
  const reached = new Set<Component>();
  const visit = (value: unknown): void => {
    if (value instanceof Component) reached.add(value);
    else if (value instanceof PartOfComponent) reached.add(value.component);
    else if (typeof value === 'object' && value !== null) Object.values(value).forEach(visit);
  };
  visit(root);
  for (const { schema } of reached) visit(schema);
  return reached;
}

/** Follows a `$ref` to its component's schema. Any other schema is returned as it is. */
export function opened(schema: Json): Json {
  return schema.$ref instanceof Component ? schema.$ref.schema : schema;
}

/** Some schemas, less those that repeat an earlier one. */
export function distinct(schemas: Json[]): Json[] {
  if (schemas.length < 2) return schemas;
  return [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
}

/** A name with only the characters that OpenAPI allows in that of a component. */
export function componentName(name: string): string {
  return name
    .normalize('NFD')
    .replace(/(?<=[A-Za-z])\p{M}+/gu, '')
    .replace(/[^\w.-]/gu, (char) =>
      /[ -~]/.test(char) ? '_' : `u${char.codePointAt(0)!.toString(16)}`,
    );
}

/**
 * Numbers the distinct schemas of each type. It repeats until nothing changes, since two schemas
 * differ once those that they refer to do.
 */
function findVariants(groups: Component[][]): void {
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (const uses of groups) {
      const texts = uses.map(({ schema }) => JSON.stringify(schema));
      uses.forEach((component, index) => {
        const variant = texts.indexOf(texts[index]!);
        isChanged ||= variant !== component.variant;
        component.variant = variant;
      });
    }
  }
}

/** The schemas that the document refers to by name. */
export class Components {
  readonly #all = new Map<string, Component>();

  /** `write` runs once at most, and later. */
  add(origin: Origin, use: string, write?: () => Json): Component {
    return remember(this.#all, `${use} ${origin.id}`, () => new Component(origin, use, write));
  }
}

/**
 * Names the components that a document uses, and returns their schemas by name. The others, such as a
 * query's schema whose fields became parameters, take up no name.
 */
export function nameComponents(used: Iterable<Component>): Json | undefined {
  const rank = ({ use }: Component): string => (use === 'result' ? '' : use);
  const groups = [...groupBy(used, ({ origin }) => origin.id).values()];
  for (const uses of groups) uses.sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  findVariants(groups.filter((uses) => uses.length > 1));

  // Names go first to docroute's own schemas, such as ProblemDetails, then to declared types, and
  // last to `@validate` schemas.
  const usedAs = (...uses: string[]): Component[][] =>
    groups.filter(([first]) => uses.includes(first!.use));
  const [own, schemas] = [usedAs('own'), usedAs('schema')];
  const types = groups.filter(([first]) => first!.use !== 'own' && first!.use !== 'schema');
  const named = new Map<string, Json>();
  for (const kind of [own, types, schemas]) {
    const wishes = uniqueNames(kind.map(([first]) => first!.origin));
    const give = (component: Component, suffix: string): void => {
      let wish = componentName(wishes.get(component.origin.id)!) + suffix;
      if (kind === schemas && named.has(wish)) wish += 'Input';
      component.name = named.has(wish) ? numbered(wish, (each) => !named.has(each)) : wish;
      named.set(component.name, component.schema);
    };
    kind.sort(([a], [b]) => (a!.origin.id < b!.origin.id ? -1 : 1));
    for (const [first] of kind) give(first!, '');
    for (const uses of kind) {
      uses.forEach((component, index) => {
        if (component.variant !== index) component.name = uses[component.variant]!.name;
        else if (index > 0) give(component, 'Input');
      });
    }
  }
  const entries = [...named].sort(([a], [b]) => (a < b ? -1 : 1));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
