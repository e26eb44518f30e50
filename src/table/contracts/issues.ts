import type { Problems } from '../../model/problem.js';
import type { ValueArgument } from '../../model/route.js';
import type { TypeAnswer } from '../../model/types/request.js';
import { garbledText } from './garbled-text.js';
import type { OpenArgument } from './open-argument.js';

const REPORTS = { error: 'error', warning: 'warn', note: 'note' } as const;

/** Reports whatever looks like a rule in an argument's type, and is not enforced. */
export function reportIssues(open: OpenArgument, answer: TypeAnswer, problems: Problems): void {
  // A parameter with a `@from…` tag gets only a note, since released projects have such parameters
  // with faulty constraint tags.
  const ofMistakes = open.argument.signature.byName ? 'error' : 'note';
  const issues = [answer, ...answer.named].flatMap((each) => each.issues ?? []);
  for (const { place, message, hint, severity } of issues)
    problems[REPORTS[severity ?? ofMistakes]]('invalid-constraint', place, message, hint);
  for (const { place, message, hint } of garbledText(answer, open.request))
    problems[ofMistakes]('encoding', place, message, hint);
}

/** Reports a type such as `z.infer<typeof Pay>` on a route that does not run `Pay`. */
export function reportSkippedSchemas(
  { route, argument, request: { file, line, column } }: OpenArgument,
  answer: TypeAnswer,
  part: ValueArgument['from'],
  problems: Problems,
): void {
  const uses = [answer, ...answer.named].flatMap((each) => each.schemas ?? []);
  if (uses.length === 0) return;
  // A middleware such as `validate(Pay)` is taken to run the schema.
  const words = route.middleware.flatMap(({ label }) => label.split(/[^\w$.]+/));
  const skipped = uses.filter(({ name }) => !words.includes(name));
  const use = skipped.find(({ hasRules }) => hasRules) ?? skipped[0];
  if (!use) return;
  const { action, name } = argument.signature;
  const isWhole = use.isWhole && argument.key === undefined && answer.type.kind !== 'array';
  const tag = isWhole
    ? `@validate(${part}=${use.name})`
    : `@validate(${part}=…) with a schema that holds ${use.name}`;
  problems[use.hasRules ? 'warn' : 'note'](
    'skipped-schema',
    { file, line, column },
    `"${name}" in ${action} is checked by its type alone, and not by the schema ${use.name} that the type comes from.`,
    part === 'cookies' ? `Declare it as a string, and parse it with ${use.name}.` : `Write ${tag}.`,
  );
}
