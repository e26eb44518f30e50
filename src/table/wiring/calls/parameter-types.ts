import type { Parameter } from '../../../model/source.js';
import type { Contract, ParameterSignature } from '../../../model/types/contract.js';
import type { TypeRequest } from '../../../model/types/request.js';
import { question, type TrackedSources } from '../../../symbols/tracking.js';
import { isTypeScript } from '../../../text/words.js';
import { plainTypeOf, type PlainType } from '../../../types/written/plain-type.js';
import { isKeyword, primitiveNamed } from '../../../types/written/type-names.js';
import type { HandlerSource } from '../../layers/handlers.js';

export interface TypedParameter extends PlainType {
  name: string;
  /** Its type as written. */
  declared?: string;
  /** It has a `?`, a default value, or brackets in its `@param` tag. */
  isMarkedOptional: boolean;
  /** How to ask for its type in full. */
  request(): TypeRequest;
  /**
   * Where a type that has to be read comes from: an annotation other than a keyword (`written`), a
   * default value, or the type of the function, as in `const show: Handler = (id) => …`
   * (`context`).
   */
  typedBy?: 'written' | 'default' | 'context';
  /** For a destructured parameter, its keys. */
  keys?: TypedParameter[];
}

/** The types in a handler's `@param` tags, by parameter. */
function documentedTypes({ history }: HandlerSource): Map<string, string> {
  const tag =
    /(?<!\S)@(?:param|arg|argument)\s*\{((?:(?!\s@\w)[^])*?)\}\s*(\[?)([\w$]+)(?![\w$.])/gi;
  const documented = new Map<string, string>();
  for (const { text, style } of history.flatMap(({ docs }) => docs)) {
    for (const [, type, bracket, name] of style ? [] : text.matchAll(tag))
      documented.set(name!, bracket ? type!.replace(/=?$/, '=') : type!);
  }
  return documented;
}

// The cache compares only whether the type is plain, so an edit to a model's fields rebuilds no
// route.
const plainType = question('plain type', (sources, file, ...declared) =>
  JSON.stringify(plainTypeOf(declared.join('\0'), file, sources)),
);

function firstLook(declared: string | undefined, file: string, sources: TrackedSources): PlainType {
  if (declared === undefined || isKeyword(declared)) {
    const type = { kind: primitiveNamed(declared ?? 'unknown')! };
    return { type, inJson: type, optional: false };
  }
  return JSON.parse(sources.ask(plainType, file, declared)) as PlainType;
}

/** A handler's parameters, with their types from TypeScript or else from `@param`. */
export function typedParameters(handler: HandlerSource, sources: TrackedSources): TypedParameter[] {
  const { member, file } = handler.current;
  const { parameters = [], line, column } = member;
  const isUntyped = parameters.some(({ type, inferred }) => type === undefined || inferred);
  const documented = isUntyped ? documentedTypes(handler) : undefined;
  const hasContext =
    isUntyped &&
    (isTypeScript(file) || member.docs.some(({ text }) => /@(?:type|satisfies)\b/.test(text)));

  const typed = (
    parameter: Parameter,
    of: number,
    outer?: string,
    key?: string,
  ): TypedParameter => {
    const { name, type, inferred, optional = false, keys } = parameter;
    const own = inferred ? (documented?.get(name) ?? type) : (type ?? documented?.get(name));
    // A destructured key is read as `Outer['key']`, so that it keeps the constraint tags of that
    // field.
    const written = outer === undefined ? own : `${outer}[${JSON.stringify(key)}]`;
    const declared = outer?.startsWith('{') ? own : written;
    const plain = firstLook(declared, file, sources);
    const isMarkedOptional = optional || (own?.endsWith('=') ?? false);
    const unwritten = inferred ? 'default' : hasContext ? 'context' : undefined;
    return {
      name,
      type: plain.type,
      inJson: plain.inJson,
      declared,
      optional: isMarkedOptional || plain.optional,
      isMarkedOptional,
      typedBy: written === undefined ? unwritten : isKeyword(written) ? undefined : 'written',
      request: () => ({ file, line, column, of, key, written, holder: holderOf(handler) }),
      keys: keys?.map((each) =>
        typed(each, of, declared === 'any' ? undefined : declared, each.name),
      ),
    };
  };
  return parameters.map((parameter, index) => typed(parameter, index));
}

export function holderOf({
  callable: { import: source, member, construct },
}: HandlerSource): TypeRequest['holder'] {
  if (member === undefined || source.package) return undefined;
  return { file: source.from, export: source.export, member, isInstance: construct !== undefined };
}

/**
 * A parameter's contract before its type is read. For a keyword such as `number` it is already
 * complete.
 */
export function contractFor(
  parameter: TypedParameter,
  signature: Omit<ParameterSignature, 'request' | 'name'>,
): Contract {
  const { name, typedBy, declared } = parameter;
  const kind = primitiveNamed(declared ?? 'unknown');
  // Untyped parameters are common, so the checker is started only for one that takes a whole part
  // of the request, such as `body`.
  const isOpen =
    typedBy === 'context'
      ? signature.byName
      : (typedBy ?? (signature.byName && kind !== 'unknown'));
  if (isOpen)
    return {
      type: { kind: 'unknown' },
      signature: { name, request: parameter.request(), ...signature },
    };
  return { type: { kind: kind! }, declared: { kind: kind! } };
}
