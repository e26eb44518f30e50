import { all, SymbolFlags, type Type } from 'native-typescript/sync';
import { HTTP_PACKAGE } from '../../../model/results/outcomes.js';
import type { OpaqueNode } from '../../../model/types/graph.js';
import { packageOf, type Asking } from './declarations.js';
import type { TypePosition } from './named-types.js';
import { argumentsOf } from './object-types.js';
import type { Reading } from './reading.js';
import { readJsonForm, toJsonOf } from './to-json.js';
import type { Written } from './written-forms.js';

/** Where `Reply` and `HttpError` are read from. */
const HTTP_CLASSES = /\/templates\/(?:public|stand-ins)\/http\.ts$/;

/** Whether JSON cannot build a type: it has `toJSON`, or it has methods and is not the project's. */
export function* isInstance(type: Type, reading: Reading): Asking<boolean> {
  const { declarations } = reading;
  const [symbol, properties] = yield* all(type.getSymbol.gen(), type.getProperties.gen());
  let isForeign = false;
  if (symbol && symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface)) {
    const origin = declarations.originOf(symbol);
    const path = symbol.declarations[0]?.path ?? '';
    const hasMethods = properties.some(({ flags }) => flags & SymbolFlags.Method);
    // @types/node declares web classes such as `Response` with function-typed properties in place
    // of methods.
    const isWeb =
      /^(?:Response|Request|Headers|FormData)$/.test(symbol.name) &&
      /^(?:node|undici-types)$/.test(packageOf(path) ?? '');
    isForeign =
      origin === 'language' ||
      (origin === 'package' && (hasMethods || isWeb)) ||
      HTTP_CLASSES.test(path);
  }
  if (!isForeign && !(yield* toJsonOf(type, reading))) return false;
  return !(yield* declarations.checker.isArrayLikeType.gen(type));
}

/** Reads a type for which `isInstance` holds. `args` are its type arguments as they are written. */
export function* readInstance(
  type: Type,
  args: readonly Written[],
  site: TypePosition,
  reading: Reading,
): Asking<OpaqueNode> {
  const { declarations, named } = reading;
  const symbol = yield* type.getSymbol.gen();
  const isDeclared = !!symbol && (symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface)) !== 0;
  const name = isDeclared ? symbol.name : yield* declarations.checker.typeToString.gen(type);
  const node: OpaqueNode = { kind: 'opaque', reason: 'instance', name, place: named.placeOf(site) };
  const path = symbol?.declarations[0]?.path ?? '';
  if (isDeclared && HTTP_CLASSES.test(path)) node.package = HTTP_PACKAGE;
  else if (symbol && declarations.originOf(symbol) === 'package') node.package = packageOf(path);

  const toJson = yield* toJsonOf(type, reading);
  const inInstances = (site.inInstances ?? 0) + 1;
  if (toJson) node.json = yield* readJsonForm(type, toJson, { ...site, isWhole: false }, reading);
  // Type arguments are read only two classes deep, since a library's generics can nest very far.
  else if (type.isTypeReference() && inInstances <= 2) {
    const inner = { ...site, isWhole: false, inInstances };
    node.args = [];
    for (const [index, arg] of (yield* argumentsOf(type, reading)).entries())
      node.args.push(yield* reading.read(arg, args[index], inner));
  }
  return node;
}
