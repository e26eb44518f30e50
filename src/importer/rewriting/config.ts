import type { Node } from 'oxc-parser';
import { InputError } from '../../base/errors.js';
import { dottedName, keyName, unwrap } from '../../scanner/parsing/ast/expressions.js';
import type { NodeOf } from '../../scanner/parsing/ast/tree.js';
import { Edits } from '../code/edits.js';
import { decodeForEditing } from '../code/encoding.js';
import { SourceFile } from '../code/source-file.js';

/** The options that an import has to set. Paths are from the project's root. */
export interface ConfigChanges {
  path?: string[];
  out?: string;
  target?: string;
  lang?: string;
  module?: string;
  importExtension?: string;
  ignoreTags?: string[];
  middleware?: { paths: string[] };
}

export const NEW_CONFIG = 'docroute.config.json';

function code(value: unknown, quote: string, isJson: boolean): string {
  if (Array.isArray(value)) {
    const items = value.map((item) => code(item, quote, isJson));
    if (items.length === 1) return items[0]!;
    return items.join().length < 70
      ? `[${items.join(', ')}]`
      : `[\n    ${items.join(',\n    ')}\n  ]`;
  }
  if (typeof value === 'object') return `{ ${entries(value!, quote, isJson).join(', ')} }`;
  const text = JSON.stringify(value);
  return text.includes("'") ? text : `${quote}${text.slice(1, -1)}${quote}`;
}

function entries(options: object, quote: string, isJson: boolean): string[] {
  return Object.entries(options).map(
    ([key, value]) => `${isJson ? `"${key}"` : key}: ${code(value, quote, isJson)}`,
  );
}

export function newConfig(changes: ConfigChanges, eol: string): Buffer {
  return Buffer.from(
    `{\n  ${entries(changes, '"', true).join(',\n  ')}\n}\n`.replaceAll('\n', eol),
  );
}

function objectIn(
  source: SourceFile,
  written: Node | null | undefined,
): NodeOf<'ObjectExpression'> | undefined {
  const node = written ? unwrap(written) : undefined;
  if (node?.type === 'CallExpression') return objectIn(source, node.arguments[0]);
  const declaration = node && source.bindings.get(node)?.declaration;
  if (declaration?.type === 'VariableDeclarator') return objectIn(source, declaration.init);
  return node?.type === 'ObjectExpression' ? node : undefined;
}

/** A config that is there, open for changes. */
export class ConfigFile {
  readonly #source: SourceFile;
  readonly #object: NodeOf<'ObjectExpression'> | undefined;
  /** JSON is parsed as the object that a module exports. */
  readonly #opening: string;

  constructor(
    readonly file: string,
    private readonly bytes: Buffer,
  ) {
    this.#opening = file.endsWith('.json') ? 'export default ' : '';
    const text = this.#opening + decodeForEditing(bytes).text;
    const source = (this.#source = new SourceFile(
      file.replace(/\.json$/, '.js'),
      Buffer.from(text),
    ));
    const exported = source.nodes.flatMap((node) => {
      if (node.type === 'ExportDefaultDeclaration') return node.declaration;
      return node.type === 'AssignmentExpression' && dottedName(node.left) === 'module.exports'
        ? node.right
        : [];
    });
    this.#object = objectIn(source, exported[0]);
  }

  #propertyNamed(key: string): Node | undefined {
    return this.#object?.properties.findLast(
      (it) => it.type === 'Property' && keyName(it.key) === key,
    );
  }

  has(key: string): boolean {
    return this.#propertyNamed(key) !== undefined;
  }

  with(changes: ConfigChanges): Buffer {
    const [source, object, isJson] = [this.#source, this.#object, this.#opening !== ''];
    const written = entries(changes, isJson ? '"' : source.quote, isJson);
    if (!object)
      throw new InputError(
        'config',
        `${this.file} does not export an object that can be edited.`,
        `Set ${written.join(' and ')} in it, and import again.`,
      );
    const edits = new Edits(source);
    const added = Object.keys(changes).flatMap((key, index) => {
      const property = this.#propertyNamed(key);
      if (property) edits.replace(property, written[index]!);
      return property ? [] : written[index]!;
    });
    const last = object.properties.at(-1);
    const gap = last && source.startsLine(last.start) ? `\n${source.indentAt(last.start)}` : ' ';
    if (last) edits.insert(last.end, added.map((entry) => `,${gap}${entry}`).join(''));
    else edits.replace(object, `{ ${added.join(', ')} }`);
    return decodeForEditing(this.bytes).encode(edits.toString().slice(this.#opening.length));
  }
}
