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
  /** Its type is `written` and more than a keyword; or that of a default value; or one that its function's own type may give. */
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

// A route depends only on the outcome, so an edit to the fields of a model rebuilds none.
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
    // As `Outer['key']`, a key has the constraints of its field.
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

/** What a parameter's contract is before its type is read in full, and for a keyword all that it is. */
export function contractFor(
  parameter: TypedParameter,
  signature: Omit<ParameterSignature, 'request' | 'name'>,
): Contract {
  const { name, typedBy, declared } = parameter;
  const kind = primitiveNamed(declared ?? 'unknown');
  // An untyped parameter is common, and only a whole part is worth the checker's start.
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
