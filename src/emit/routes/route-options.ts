import type { Expression } from '../../model/expression.js';
import type { RouteOption } from '../../model/route.js';
import { expressionCode } from '../code/expression.js';
import type { Imports } from '../code/imports.js';
import { array, propertyKey } from '../code/literals.js';
import type { OptionsCode } from '../targets/target.js';

export function optionsCode(options: readonly RouteOption[], imports: Imports): OptionsCode {
  const code = (value: Expression): string => expressionCode(value, imports);
  const membersOf = (values: Expression[]): string[] => {
    const members = new Map<unknown, string>();
    for (const value of values) {
      if (value.kind !== 'map') members.set(value, `...${code(value)}`);
      for (const [key, item] of value.kind === 'map' ? value.entries : []) {
        // The inner value has to follow whatever was spread in between.
        members.delete(key);
        members.set(key, `${propertyKey(key)}: ${code(item)}`);
      }
    }
    // Written out before a spread that has it too, a key is an error to the compiler.
    const all = [...members.values()];
    const last = all.findLastIndex((member) => member.startsWith('...'));
    return all.map((it, index) => (index < last && !it.startsWith('...') ? `...{ ${it} }` : it));
  };
  const joined = ({ values, joins }: RouteOption): string => {
    if (values.length === 1) return code(values[0]!);
    if (joins === 'map') return `{ ${membersOf(values).join(', ')} }`;
    return array(
      values.flatMap((value) => (value.kind === 'list' ? value.items : value)).map(code),
    );
  };
  return {
    config: membersOf(options.find(({ name }) => name === 'config')?.values ?? []),
    others: options.flatMap((option) =>
      option.name === 'config' ? [] : [[option.name, joined(option)] as [string, string]],
    ),
  };
}
