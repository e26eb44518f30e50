import { among, aNull } from './scalars.js';
import { blame, MISFIT, misfit, remembering, type Shape, type Walk } from './shape.js';
import { isFields, owns } from './text-keys.js';

/** Of the members that fit, the one that drops the fewest fields, and then converts the least. */
function closestOf(members: Shape[], value: unknown, walk: Walk): unknown {
  const { isTrying, distance } = walk;
  let [best, least]: [unknown, number] = [MISFIT, Infinity];
  walk.isTrying = true;
  for (const member of members) {
    walk.distance = 0;
    const parsed = member.parse(value, walk);
    if (parsed !== MISFIT && walk.distance < least) [best, least] = [parsed, walk.distance];
    if (least === 0) break;
  }
  walk.isTrying = isTrying;
  walk.distance = distance + (best === MISFIT ? 0 : least);
  return best;
}

export function anyOf(...members: Shape[]): Shape {
  const union: Shape = {
    expected: () => [...new Set(members.map((member) => member.expected()))].join(' or '),
    admits: (value, walk) => members.some((member) => member.admits(value, walk)),
    parse(value, walk) {
      const meant = members.filter((member) => member.admits(value, walk));
      if (meant.length === 1) return meant[0]!.parse(value, walk);
      const parsed = closestOf(meant, value, walk);
      if (parsed !== MISFIT || walk.isTrying) return parsed;
      if (meant.length === 0) return misfit(walk, `must be ${union.expected()}`);
      if (typeof value === 'object') return misfit(walk, 'fits no member of its union');
      const first = walk.misfits.length;
      for (const member of meant) member.parse(value, walk);
      const messages = walk.misfits.splice(first).map(({ message }) => message);
      return misfit(walk, [...new Set(messages)].join(', or '));
    },
  };
  return remembering(union);
}

export function nullable(shape: Shape): Shape {
  const either = anyOf(shape, aNull);
  return {
    expected: () => either.expected(),
    admits: (value, walk) => either.admits(value, walk),
    parse(value, walk) {
      if (value === null) return value;
      return (!walk.isText && shape.admits(value, walk) ? shape : either).parse(value, walk);
    },
  };
}

type Tag = string | number | boolean;

/** A discriminated union: the value of the field `name` says which member is meant. */
export function taggedBy(name: string, ...members: [tags: Tag | Tag[], shape: Shape][]): Shape {
  const byTag = new Map(
    members.flatMap(([tags, shape]) => [tags].flat().map((tag) => [tag, shape] as const)),
  );
  const tags = among(...byTag.keys());
  return {
    expected: () => 'an object',
    admits: isFields,
    parse(value, walk) {
      if (!isFields(value)) return misfit(walk, 'must be an object');
      const key = walk.isHeaders ? name.toLowerCase() : name;
      const first = walk.misfits.length;
      const tag = owns(value, key) ? tags.parse(value[key], walk) : misfit(walk, 'is required');
      if (tag !== MISFIT) return byTag.get(tag as Tag)!.parse(value, walk);
      blame(walk, first, name);
      return MISFIT;
    },
  };
}
