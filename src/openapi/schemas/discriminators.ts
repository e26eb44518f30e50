import { isRecord } from '../../base/collections.js';
import { camelCase, capitalize } from '../../text/words.js';
import { Component, opened, type Components, type Json, type Origin } from './components.js';

/**
 * What to name a component after, for the part `step` of a named type or of a handler's signature.
 */
export function within({ id, name, file }: Origin, step: string): Origin {
  return { id: `${id}/${step}`, name: name + capitalize(camelCase(step)), file };
}

/**
 * A `oneOf` of components, with a Discriminator Object that maps each value of `propertyName` to
 * one of them.
 */
export function discriminated(propertyName: string, members: [texts: string[], Component][]): Json {
  const mapping = members.flatMap(([texts, component]) => texts.map((text) => [text, component]));
  return {
    oneOf: members.map(([, component]) => ({ $ref: component })),
    discriminator: { propertyName, mapping: Object.fromEntries(mapping) as Json },
  };
}

/** The strings that a required property is limited to, by `const` or `enum`. */
function textsAt({ properties, required }: Json, name: string): string[] | undefined {
  const property = isRecord(properties) && [required].flat().includes(name) && properties[name];
  const values = isRecord(property) ? [property.enum ?? property.const].flat() : [undefined];
  return values.every((value) => typeof value === 'string') ? values : undefined;
}

/** Gives a discriminator to each `oneOf` in a library's schema whose members have a text that tells them apart. */
export function addDiscriminators(schema: unknown, origin: Origin, components: Components): void {
  if (!isRecord(schema)) return;
  const { properties, items, oneOf, anyOf, allOf } = schema;
  for (const [name, inner] of Object.entries(isRecord(properties) ? properties : {}))
    addDiscriminators(inner, within(origin, name), components);
  addDiscriminators(items, origin, components);
  [oneOf, anyOf, allOf].flat().forEach((inner, at) => {
    addDiscriminators(inner, within(origin, String(at + 1)), components);
  });
  if (!Array.isArray(oneOf) || !oneOf.every(isRecord) || schema.discriminator) return;

  const bodies = oneOf.map(opened);
  for (const name of Object.keys(bodies[0]?.properties ?? {})) {
    const texts = bodies.map((body) => textsAt(body, name));
    if (
      !texts.every((own) => own !== undefined) ||
      new Set(texts.flat()).size < texts.flat().length
    )
      continue;
    const members = oneOf.map((member, at): [string[], Component] => [
      texts[at]!,
      member.$ref instanceof Component
        ? member.$ref
        : components.add(within(origin, texts[at]![0]!), 'schema', () => member),
    ]);
    return void Object.assign(schema, discriminated(name, members));
  }
}
