import type { FrameworkObject } from '../../../model/frameworks/framework.js';
import { membersOf } from '../../../model/frameworks/index.js';
import { isFrameworkImport, objectNamed, objectTyped } from '../../../model/frameworks/objects.js';
import type { Sources } from '../../../model/source.js';
import { findLocal, linkFor } from '../../../symbols/lookup.js';
import { isPlainType } from '../../../types/written/plain-type.js';

/** What a parameter is meant for. Undefined stands for a name and a type that do not tell. */
export type Kind = FrameworkObject | 'data' | undefined;

const REQUEST_MEMBERS = membersOf('ofRequest');
const RESPONSE_MEMBERS = membersOf('ofResponse');
const DATA_GLOBAL =
  /^(?:(?:Readonly)?(?:Array|Map|Set)|AbortSignal|Blob|Buffer|Date|File|FormData|Uint8Array|URL|Express\.Multer\.File)$/;
/** Names that people give a request or a context, whatever its type is called. */
const LIKE_A_REQUEST = /^(?:_+|_?(?:r|rq|context|incoming|\w+(?:Req|Ctx|Context)))$/;

export function isLikeARequest(name: string): boolean {
  return LIKE_A_REQUEST.test(name);
}

export function isRequestMember(name: string): boolean {
  return REQUEST_MEMBERS.has(name);
}

/** `request: string` is no framework's request, and `r: AuthedRequest` is one. */
export function kindOf(
  { name, declared }: { name: string; declared?: string },
  file: string,
  sources: Sources,
): Kind {
  if (isPlainType(declared)) return 'data';
  const named = objectNamed(name);
  if (named || declared === undefined) return named;
  const kind = kindOfType(declared, file, sources);
  return kind === 'data' && isLikeARequest(name) ? undefined : kind;
}

/**
 * Replaces what is inside each outermost bracket by an index: `A<B> | C[]` gives `A<0> | C[1]`, and
 * the contents `B` and nothing.
 */
function flatten(type: string): { flat: string; inner: string[] } {
  const inner: string[] = [];
  let [flat, depth] = ['', 0];
  for (const char of type.replace(/\/\*[^]*?\*\/|\/\/.*/g, '').replaceAll('=>', '→')) {
    if ('>})]'.includes(char)) depth--;
    if (depth > 0) inner[inner.length - 1] += char;
    else flat += char;
    if ('<{(['.includes(char) && depth++ === 0) flat += inner.push('') - 1;
  }
  return { flat, inner };
}

/**
 * Whether a type is one of the framework's objects or plain data. It follows aliases and the
 * parents of interfaces.
 */
export function kindOfType(type: string, file: string, sources: Sources, depth = 0): Kind {
  const { flat, inner } = flatten(type);
  if (depth > 12) return undefined;
  if (flat.includes('→')) return 'next';
  const kinds = flat.split(/[&|]/).flatMap((text): [Kind] | [] => {
    const part = text.trim();
    if (/^(?:null|undefined|)$/.test(part)) return [];
    const [, name = '', bracket, index] = /^([\w$.]*)\s*(?:([<{(])(\d+))?/.exec(part)!;
    const within = inner[Number(index)] ?? '';
    const isList = part.endsWith(']') && inner[Number(/(\d+)\]$/.exec(part)?.[1])] === '';
    if (isList || isPlainType(part) || /^['"`\d]/.test(part)) return ['data'];
    if (bracket === '{') return [kindOfShape(within)];
    const argument = (): Kind =>
      bracket ? kindOfType(firstArgument(within), file, sources, depth + 1) : undefined;
    return [bracket === '(' ? argument() : kindOfName(name, argument, file, sources, depth)];
  });
  if (kinds.length > 0 && kinds.every((kind) => kind === 'data')) return 'data';
  return kinds.find((kind) => kind !== undefined && kind !== 'data');
}

function firstArgument(list: string): string {
  const { flat, inner } = flatten(list);
  return flat
    .split(',')[0]!
    .replace(/([<{([])(\d+)/g, (_, open: string, index: string) => open + inner[Number(index)]);
}

function kindOfShape(fields: string): Kind {
  return kindOfKeys(
    flatten(fields)
      .flat.split(/[;,\n]/)
      .flatMap((field) => /^\s*(?:readonly\s+)?([\w$]+)/.exec(field)?.[1] ?? []),
  );
}

/** A type that lists only what a request or a response has is taken for one. */
export function kindOfKeys(keys: string[]): Kind {
  if (keys.length === 0) return undefined;
  const isWritable = keys.includes('write') && keys.includes('end');
  if (isWritable || keys.some((key) => RESPONSE_MEMBERS.has(key))) return 'response';
  const isRequest =
    keys.every(isRequestMember) || keys.some((key) => /^(?:headers|params)$/.test(key));
  return isRequest ? 'request' : 'data';
}

function kindOfName(
  name: string,
  argument: () => Kind,
  file: string,
  sources: Sources,
  depth: number,
): Kind {
  const link = linkFor(sources, file, name);
  const byName = objectTyped(link?.name ?? name) ?? objectTyped(name);
  if (link && isFrameworkImport(link.from)) return byName;
  const found = findLocal(sources, file, name);
  // As in Partial<Request>, or a package's WithSession<Request>.
  const wrapped = argument();
  if (typeof found !== 'object') {
    if (DATA_GLOBAL.test(name)) return 'data';
    if (name === 'Record') return undefined;
    const isPackage = found === 'package' && link !== undefined;
    return byName ?? wrapped ?? (isPackage ? 'data' : undefined);
  }
  const { type, interfaceSummary = type, kind, parent } = found.declaration;
  const text = kind === 'class' ? parent?.names.join('.') : interfaceSummary;
  const own = text === undefined ? 'data' : kindOfType(text, found.file, sources, depth + 1);
  return own ?? wrapped;
}
