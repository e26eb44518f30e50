import type { Place } from '../../../model/problem.js';
import type { ServiceArgument } from '../../../model/route.js';
import { closest, slips } from '../../../text/suggest.js';
import type { Provider } from '../../layers/handlers.js';
import type { BindingSite } from './binding-site.js';
import type { TypedParameter } from './parameter-types.js';

/* Services, and the slips that would put a service or the request in a provider's place. */

/** `User` for a provider that is declared to return `Promise<User | undefined>`. */
function typeGivenBy({ handler }: Provider): string | undefined {
  return bareType(handler.current.member.resultType?.replace(/^Promise<(.*)>$/s, '$1'));
}

function bareType(type: string | undefined): string | undefined {
  return type?.replace(/\s*\|\s*(?:undefined|null)\b/g, '').trim();
}

/** The provider that a word names, by its token or by its function's name. */
export function providerNamed(word: string, { providers }: BindingSite): Provider | undefined {
  if (providers.has(word)) return providers.get(word);
  return [...providers.keys()]
    .map((token) => providers.get(token)!)
    .find(({ handler }) => word === handler.name || word === handler.action);
}

/** The `@inject` tag that a parameter with no source seems to lack, going by its name and then by its type. */
export function missingInject(
  { name, declared, type }: TypedParameter,
  site: BindingSite,
): string | undefined {
  const { providers, handler } = site;
  const hasType = (provider: Provider): boolean =>
    declared !== undefined && !type && typeGivenBy(provider) === bareType(declared);
  const provider =
    providerNamed(name.replace(/^_/, ''), site) ??
    [...providers.keys()].map((token) => providers.get(token)!).find(hasType);
  if (!provider || provider.handler.action === handler.action) return undefined;
  return provider.token === name ? `@inject(${name})` : `@inject(${name}='${provider.token}')`;
}

/** The provider of which a service's token may be a misspelling. */
function providerNear(token: string, { declared }: TypedParameter, site: BindingSite) {
  const near = closest(token, site.providers.keys());
  if (near === undefined || slips(token, near) * 2 >= token.length) return undefined;
  const provider = site.providers.get(near)!;
  // `users: UserStore` beside the provider `user` is another word with another type.
  const isOtherWord = token === `${near}s` || slips(token, near) > 1;
  const isOtherType =
    declared !== undefined &&
    !/^(?:any|unknown)$/.test(declared) &&
    bareType(declared)!.toLowerCase() !== (typeGivenBy(provider) ?? near).toLowerCase();
  return isOtherWord && isOtherType ? undefined : provider;
}

/** A value from the option `services`. `place` is that of the `@inject` tag. */
export function serviceArgument(
  parameter: TypedParameter,
  token: string,
  place: Place,
  site: BindingSite,
): ServiceArgument {
  const { name, optional, declared } = parameter;
  const meant = providerNamed(token, site) ?? providerNear(token, parameter, site);
  if (meant && meant.handler.action !== site.handler.action) {
    const tag = meant.token === name ? name : `${name}='${meant.token}'`;
    site.problems.warn(
      'unknown-token',
      place,
      `No provider has the token "${token}", so it is asked of the option "services", and ${meant.handler.action} does not run.`,
      `For that provider, write @inject(${tag}). For a service, choose a token that is less like it.`,
    );
  }
  const isUntyped = /^(?:any|unknown)$/.test(declared ?? 'any');
  const { of: index, key, file } = parameter.request();
  return {
    from: 'service',
    key: token,
    need: optional ? 'optional' : isUntyped ? 'untyped' : undefined,
    typedBy:
      declared === undefined || isUntyped
        ? undefined
        : { callable: site.handler.callable, index: index as number, key, file, written: declared },
  };
}
