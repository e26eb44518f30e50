import { takesResponse, withNested } from '../../model/listing.js';
import type { Argument, Call, Route } from '../../model/route.js';
import { listed } from '../code/layout.js';
import { call, object, quote } from '../code/literals.js';
import { CallBody } from './call-body.js';
import type { CodeScope } from './scope.js';

/**
 * The route's last step, which calls its handler and sends the result. `room` is what its line has
 * left. `native` gives the handler as the framework would call it.
 */
export function handlerCode(
  route: Route,
  how: Call,
  native: () => string,
  room: number,
  scope: CodeScope,
): string {
  const { sends, transform } = how;
  const allowedFields = scope.allowedFields(route);
  const options = object([
    ['status', route.status?.toString()],
    ['type', how.contentType && quote(how.contentType)],
    ['transform', transform && scope.callable(transform)],
    ['trim', allowedFields && call(scope.helper('keepOnly'), allowedFields)],
    ['send', sends && !(how.native && sends === 'always') ? quote(sends) : undefined],
  ]);
  const rest = options === '{}' ? [] : [options];
  if (how.native) return listed(`${scope.helper('sendResult')}(`, [native(), ...rest], ')');

  const isDelayed = takesResponse(how.arguments);
  const wrapper = isDelayed ? scope.helper('handleOwn') : scope.handleHelper();
  const left = room - call(wrapper, '', ...rest).length;
  const arrow = new CallBody(route, scope).arrow(route.handler, how.arguments, left, isDelayed);
  return call(wrapper, arrow, ...rest);
}

/** The steps that read a body with files. A provider may be a guard, so it goes first if it can. */
export function uploadCode(route: Route, scope: CodeScope): string[] {
  const waits = ({ from }: Argument): boolean =>
    from === 'body' || Object.hasOwn(route.validate ?? {}, from === 'model' ? 'params' : from);
  const guards = (route.call?.arguments ?? []).flatMap((argument) =>
    argument.from === 'provider' && !withNested(argument.arguments).some(waits)
      ? call(scope.helper('runFirst'), new CallBody(route, scope).provider(argument))
      : [],
  );
  return [...guards, call(scope.helper('upload'), scope.options())];
}
