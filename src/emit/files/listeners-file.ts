import { groupBy } from '../../base/collections.js';
import type { Listener } from '../../model/route.js';
import { commonExports, opening, type Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { quote } from '../code/literals.js';
import { describeController, describeHandler } from '../routes/comments.js';
import { Expressions } from '../routes/expressions.js';

export function listenersFile(
  listeners: readonly Listener[],
  imports: Imports,
  dialect: Dialect,
  envDecided: boolean,
): string {
  for (const { handler } of listeners) imports.of(handler.import);
  imports.types('Emitter', 'ListenerOptions');
  const expressions = new Expressions(imports);
  const groups = [...groupBy(listeners, ({ controller }) => controller)].map(
    ([controller, own]) => {
      const lines = own.flatMap(({ event, handler, description, env }) => {
        const condition = env && !envDecided ? `if (${expressions.condition(env)}) ` : '';
        const statement = `${condition}on(${quote(event)}, ${expressions.callable(handler)});`;
        const comment = describeHandler(description, handler.member ?? handler.import.name);
        return comment ? [`// ${comment}`, statement] : [statement];
      });
      return [`// ${describeController(controller)}`, ...expressions.takeDeclarations(), ...lines]
        .map((line) => `  ${line}\n`)
        .join('');
    },
  );
  const setup = `  const { ${['on', ...[...expressions.uses].sort()].join(', ')} } = ${imports.helper('listening')}(emitter, options);\n`;
  return [
    `${imports.render()}\n`,
    `/** Subscribes every handler with a @hears tag. */\n${opening(dialect, 'registerListeners', [
      ['emitter', 'Emitter'],
      ['options', 'ListenerOptions', '{}'],
    ])}\n${setup}`,
    `${groups.join('\n')}}\n${commonExports(dialect, ['registerListeners'])}`,
  ].join('\n');
}
