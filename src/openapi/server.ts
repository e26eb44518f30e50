import { formatTemplate, variablesIn } from '../model/path/segments.js';
import type { Route } from '../model/route.js';
import type { Json } from './schemas/components.js';

/** The Server Objects of a route that has a host of its own. */
export function serversOf({ domain, schemes, port, defaults }: Route): Json[] | undefined {
  if (!domain) return undefined;
  const host = formatTemplate(domain.template);
  const variables = domain.variable
    ? [[domain.variable, { default: host || 'localhost' }]]
    : variablesIn(domain.template).map(({ name }) => [name, { default: defaults?.[name] ?? name }]);
  return (schemes ?? ['https']).map((scheme) => ({
    url: `${scheme}://${domain.variable ? `{${domain.variable}}` : host}${port === undefined ? '' : `:${port}`}`,
    variables: variables.length > 0 ? (Object.fromEntries(variables) as Json) : undefined,
  }));
}
