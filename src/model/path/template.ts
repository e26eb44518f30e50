import { remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { escapeRegex, flagsFor } from './pattern.js';
import { variablesIn, type Template } from './segments.js';

export type TemplateUse = 'host' | 'segment' | 'segment in any case';

/**
 * The regex for a template, as `matcher` in templates/shared/conditions.ts builds it at run time.
 * A parameter after a separator cannot hold that separator, which divides `x-y-z` at the last
 * dash and keeps matching from backtracking without bound.
 */
function compile(template: Template, use: TemplateUse): RegExp {
  const literal = (text: string): string =>
    use === 'segment in any case'
      ? escapeRegex(text).replace(
          /[a-z]/gi,
          (char) => `[${char.toLowerCase()}${char.toUpperCase()}]`,
        )
      : escapeRegex(text);
  let count = 0;
  const source = template.map((part, index) => {
    if (typeof part === 'string') return literal(part);
    const before = template[index - 1];
    const separated = count > 0 && typeof before === 'string';
    const free = use === 'host' ? '[^.]+' : separated ? `(?:(?!${literal(before)})[^])+` : '[^]+';
    return `(?<p${count++}>${part.pattern ?? free})`;
  });
  const flags = flagsFor(
    variablesIn(template)
      .map((variable) => variable.pattern)
      .join(''),
  );
  return new RegExp(`^${source.join('')}$`, use === 'host' ? `${flags}i` : flags);
}

/** The pattern of all the text that fits a template. */
export function patternFor(template: Template): string {
  return compile(template, 'segment').source.slice(1, -1);
}

const compiled = new WeakMap<Template, Map<TemplateUse, RegExp>>();

/** The parameters that `text` gives the template, or undefined where it does not fit. */
export function matchTemplate(
  template: Template,
  text: string,
  use: TemplateUse,
): [string, string][] | undefined {
  const byUse = remember(compiled, template, () => new Map<TemplateUse, RegExp>());
  const match = remember(byUse, use, () => compile(template, use)).exec(text);
  if (!match) return undefined;
  return variablesIn(template).map(({ name }, index) => [name, match.groups?.[`p${index}`] ?? '']);
}

/** Patterns that are each valid can still clash when they stand in one regex. */
export function checkTemplate(template: Template): void {
  const patterns = variablesIn(template).flatMap((variable) => variable.pattern ?? []);
  try {
    if (!patterns.some((pattern) => /(?<!\\)\\[1-9]/.test(pattern))) {
      compile(template, 'segment');
      return;
    }
  } catch {
    // Reported below.
  }
  throw new InputError(
    'invalid-pattern',
    `The patterns ${patterns.join(' and ')} cannot stand inside one segment or host.`,
    'Leave out back-references, repeated group names, and escapes such as \\- beside \\p{…}.',
  );
}
