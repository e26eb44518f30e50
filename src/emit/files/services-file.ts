import { groupBy } from '../../base/collections.js';
import { argumentsOf } from '../../model/listing.js';
import type { Route, ServiceArgument } from '../../model/route.js';
import type { Imports } from '../code/imports.js';
import { STATEMENT_WIDTH } from '../code/layout.js';
import { propertyKey, quote } from '../code/literals.js';

export const SERVICES_FILE = 'docroute/services';

interface Injection {
  service: ServiceArgument;
  /** Every registration needs it, whatever its environment. */
  isRequired: boolean;
}

/** The type of the option `services` as an object. Undefined where no route injects a service. */
export function servicesFile(
  routes: readonly Route[],
  imports: Imports,
  envDecided: boolean,
): string | undefined {
  const injections: Injection[] = [];
  for (const route of routes) {
    for (const service of argumentsOf(route)) {
      if (service.from !== 'service') continue;
      injections.push({
        service,
        isRequired: service.need !== 'optional' && (envDecided || !route.env),
      });
    }
  }
  if (injections.length === 0) return undefined;
  imports.name('Services');
  const fields = [...groupBy(injections, ({ service }) => service.key)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([token, own]) => fieldFor(token, own, imports));
  const comment =
    '/** What the option `services` has to hold, by the parameters that inject each token. */';
  return `${imports.render()}\n\n${comment}\nexport type Services = {\n${fields.join('')}};\n`.trimStart();
}

function fieldFor(token: string, injections: Injection[], imports: Imports): string {
  // In one file, one spelling is one type.
  const spellings = groupBy(
    injections.flatMap(({ service }) => service.typedBy ?? []),
    ({ file, written }) => `${file} ${written}`,
  );
  const types = [...spellings.values()].map(([first]) => typeOf(first!, imports));
  const key = `  ${propertyKey(token)}${injections.some(({ isRequired }) => isRequired) ? '' : '?'}:`;
  const line = `${key} ${types.join(' & ') || 'unknown'};\n`;
  return line.length <= STATEMENT_WIDTH ? line : `${key} ${types.join(' &\n    ')};\n`;
}

function typeOf(
  { callable, index, key }: NonNullable<ServiceArgument['typedBy']>,
  imports: Imports,
): string {
  const { import: source, member, construct } = callable;
  const holder = `typeof ${imports.of(source)}${construct ? '.prototype' : ''}`;
  const field = (owner: string, name: string | undefined): string =>
    name === undefined ? owner : `${imports.helper('type FieldOf')}<${owner}, ${quote(name)}>`;
  return field(`${imports.helper('type ParameterOf')}<${field(holder, member)}, ${index}>`, key);
}
