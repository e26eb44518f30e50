import { groupBy } from '../../base/collections.js';
import type { Listener } from '../../model/route.js';
import { commonExports, opening } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { conditional, indented } from '../code/layout.js';
import { quote } from '../code/literals.js';
import { describeController, describeHandler } from '../routes/comments.js';
import { Expressions } from '../routes/expressions.js';
import type { RouteFileSettings } from '../routes/route-file.js';

export function listenersFile(
  listeners: readonly Listener[],
  imports: Imports,
  { dialect, target, envDecided }: RouteFileSettings,
): string {
  imports.name('given');
  imports.types('Emitter', 'ListenerOptions');
  for (const { handler } of listeners) imports.of(handler.import);
  const expressions = new Expressions(imports, target);
  const groups = [...groupBy(listeners, ({ controller }) => controller)].map(
    ([controller, own]) => {
      const lines = own.flatMap(({ event, handler, description, env }) => {
        const condition = expressions.enter(envDecided ? undefined : env);
        const statement = indented(
          conditional(condition, `on(${quote(event)}, ${expressions.callable(handler)});`),
        );
        const comment = describeHandler(description, handler.member ?? handler.import.name);
        return comment ? [`// ${comment}`, statement] : [statement];
      });
      return [`// ${describeController(controller)}`, ...expressions.takeDeclarations(), ...lines]
        .map((line) => `  ${line}\n`)
        .join('');
    },
  );
  const setup = `  const { ${expressions.usesOptions ? 'on, options' : 'on'} } = ${imports.helper('listening')}(emitter, given);\n`;
  return [
    `${imports.render()}\n`,
    `/** Subscribes every handler with a @hears tag. */\n${opening(dialect, 'registerListeners', [
      ['emitter', 'Emitter'],
      ['given', 'ListenerOptions', '{}'],
    ])}\n${setup}`,
    `${groups.join('\n')}}\n${commonExports(dialect, ['registerListeners'])}`,
  ].join('\n');
}
