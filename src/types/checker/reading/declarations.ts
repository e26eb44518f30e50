import { SyntaxKind, type Node, type SourceFile } from 'native-typescript/ast';
import type {
  APIRequestGenerator,
  Checker,
  Program,
  Symbol as TypeSymbol,
} from 'native-typescript/sync';
import { remember } from '../../../base/collections.js';
import { posixRelative } from '../../../base/file-paths.js';
import type { Place } from '../../../model/problem.js';
import { docCommentAt } from '../../../text/doc-comment.js';
import { locator } from '../../../text/locator.js';

/** Work that asks the checker. Many are run side by side, so that their questions travel together. */
export type Asking<T> = APIRequestGenerator<T>;

/** The parts that many kinds of node have, of which the client's types know one kind at a time. */
export interface Syntax extends Node {
  readonly parent: Syntax;
  readonly name?: Syntax;
  readonly text?: string;
  readonly type?: Syntax;
  readonly types?: readonly Syntax[];
  readonly typeName?: Syntax;
  readonly qualifier?: Syntax;
  readonly expression?: Syntax;
  readonly initializer?: Syntax;
  readonly right?: Syntax;
  readonly elementType?: Syntax;
  readonly objectType?: Syntax;
  readonly indexType?: Syntax;
  readonly literal?: Syntax;
  readonly operator?: SyntaxKind;
  readonly elements?: readonly Syntax[];
  readonly members?: readonly Syntax[];
  readonly modifiers?: readonly Syntax[];
  readonly arguments?: readonly Syntax[];
  readonly parameters?: readonly Syntax[];
  readonly typeArguments?: readonly Syntax[];
  readonly typeParameters?: readonly Syntax[];
  readonly heritageClauses?: readonly Syntax[];
}

export type Origin = 'language' | 'package' | 'project';

/** One program, and where things are declared in it. */
export class Declarations {
  readonly checker: Checker;
  /** The absolute paths of the files whose declarations were read. */
  readonly read = new Set<string>();
  readonly #locators = new Map<SourceFile, ReturnType<typeof locator>>();
  readonly #names = new Map<string, string>();

  constructor(
    readonly program: Program,
    private readonly root: string,
  ) {
    this.checker = program.getProject().checker;
  }

  originOf(symbol: TypeSymbol): Origin {
    // A project may add to an interface of the language, which stays the language's.
    const origins = symbol.declarations.map(({ path }) => originOfPath(path));
    return origins.includes('language') ? 'language' : (origins[0] ?? 'language');
  }

  /** The declarations of a symbol, without the language's own, whose files are large and hold no tags. */
  *of(symbol: TypeSymbol): Asking<Syntax[]> {
    const nodes: Syntax[] = [];
    for (const handle of symbol.declarations) {
      if (originOfPath(handle.path) === 'language') continue;
      const node = yield* handle.resolve.gen();
      if (!node) continue;
      nodes.push(node);
      this.read.add(node.getSourceFile().fileName);
    }
    return nodes;
  }

  /** From the project's root. */
  fileOf(node: Node): string {
    const { fileName } = node.getSourceFile();
    return remember(this.#names, fileName, () => posixRelative(this.root, fileName));
  }

  placeOf(node: Node, offset = node.getStart()): Place {
    const file = node.getSourceFile();
    const locate = remember(this.#locators, file, () => locator(file.text));
    return { file: this.fileOf(node), ...locate(offset) };
  }
}

export function originOfPath(path: string): Origin {
  if (/\/@typescript\/typescript-[\w-]+\/lib\/lib\.[^/]+$/.test(path)) return 'language';
  return path.includes('/node_modules/') ? 'package' : 'project';
}

/** The name of the package that holds a path, or whose types it holds. */
export function packageOf(path: string): string | undefined {
  return /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
}

/** A declaration's doc comment, with its offset in the file. */
export function commentOf(node: Syntax): { text: string; at: number } | undefined {
  const { text } = node.getSourceFile();
  let found = docCommentAt(text, node.pos);
  if (text[node.pos] === '@' && node.jsDoc?.[0]) {
    // It was made from a @typedef or a @property tag.
    const { pos, end } = node.jsDoc[0];
    const prose = /^@\w+\s*\{.*\}\s*\S+\s*(?:- )?([^]*?)[\s*]*$/.exec(text.slice(pos, end))?.[1];
    found =
      node.kind === SyntaxKind.JSTypeAliasDeclaration
        ? ownPartOf(text, node)
        : { text: prose ?? '', at: pos };
  }
  // The compiler keeps a file's line ends, and our offsets have to stay as they are.
  return found && { ...found, text: found.text.replace(/\r(?=\n)/g, ' ') };
}

/** A comment may hold several typedefs. The prose at its start belongs to the first. */
function ownPartOf(text: string, { pos }: Syntax): { text: string; at: number } {
  const opening = text.lastIndexOf('/**', pos);
  const at = text.slice(opening, pos).includes('@typedef') ? pos - 1 : opening;
  const next = text.indexOf('@typedef', pos + 1);
  const closing = text.indexOf('*/', pos);
  return { text: text.slice(at, next < 0 ? closing : Math.min(next, closing)), at };
}

/** The source text of a node, which may stand inside a comment. */
export function textOf(node: Node): string {
  return node
    .getSourceFile()
    .text.slice(node.pos, node.end)
    .replace(/\/\*[^]*?\*\/|\/\/.*/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}
