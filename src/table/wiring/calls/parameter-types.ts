import type { Parameter, Sources } from '../../../model/source.js';
import { findLocal } from '../../../symbols/lookup.js';
import { parseType, type AliasLookup, type DeclaredType } from '../../../types/written-type.js';
import type { Documents } from '../../layers/comment-reader.js';
import type { HandlerSource } from '../../layers/find-controllers.js';

export interface TypedParameter extends DeclaredType {
  name: string;
  /** Its type as written. */
  declared?: string;
  /** For a destructured parameter, its keys. */
  keys?: TypedParameter[];
}

function aliasesIn(sources: Sources, file: string): AliasLookup {
  return (name) => {
    const found = findLocal(sources, file, name);
    if (typeof found === 'object' && found.declaration.type !== undefined)
      return { text: found.declaration.type, lookup: aliasesIn(sources, found.file) };
    const { header, loose, declarations } = sources.read(file);
    const docs = [...header, ...loose, ...declarations.flatMap((declaration) => declaration.docs)];
    const typedef = docs
      .flatMap(({ text }) => [...text.matchAll(/@typedef\s*\{(.*)\}\s*([\w$]+)/g)])
      .find((match) => match[2] === name);
    return typedef && { text: typedef[1]!, lookup: aliasesIn(sources, file) };
  };
}

/** A handler's parameters, with their types from TypeScript or else from `@param`. */
export function typedParameters(
  handler: HandlerSource,
  documents: Documents,
  sources: Sources,
): TypedParameter[] {
  const { member, file } = handler.current;
  let documented: Map<string, string> | undefined;
  const isUntyped = member.parameters?.some(({ type }) => type === undefined);
  for (const set of isUntyped ? handler.history : []) {
    for (const doc of set.docs.filter(({ style }) => !style)) {
      for (const { name, text } of documents.read(doc, set, 'function').others) {
        const [, type, bracket, parameter] =
          (/^(?:param|arg|argument)$/i.test(name) &&
            /^\{(.*?)\}\s*(\[?)([\w$]+)(?![\w$.])/.exec(text)) ||
          [];
        if (parameter !== undefined)
          (documented ??= new Map()).set(parameter, bracket ? `${type}=` : type!);
      }
    }
  }
  const typed = ({ name, type, optional, keys }: Parameter): TypedParameter => {
    const declared = type ?? documented?.get(name);
    const parsed = parseType(declared, aliasesIn(sources, file));
    const isNamed = declared !== undefined && !/^(?:\{|any$)/.test(declared);
    return {
      name,
      declared,
      type: parsed.type,
      optional: optional === true || parsed.optional,
      keys: keys?.map((key) =>
        typed(isNamed ? { ...key, type: `${declared}['${key.name}']` } : key),
      ),
    };
  };
  return (member.parameters ?? []).map(typed);
}
