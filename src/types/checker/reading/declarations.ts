import { resolve } from 'node:path';
import type { Node, SourceFile, SyntaxKind } from 'native-typescript/ast';
import {
  SymbolFlags,
  type APIRequestGenerator,
  type Checker,
  type Program,
  type Symbol as TypeSymbol,
} from 'native-typescript/sync';
import { remember } from '../../../base/collections.js';
import { posixRelative } from '../../../base/file-paths.js';
import type { Place } from '../../../model/problem.js';
import { locator } from '../../../text/locator.js';
import { standInName } from '../stand-ins.js';
import { SharedAnswers } from './shared-answers.js';

/**
 * A generator that sends requests to the checker's process. Many run interleaved, so that their
 * requests are batched.
 */
export type Asking<T> = APIRequestGenerator<T>;

/**
 * A syntax node with the fields of many kinds at once, which saves narrowing the client's node
 * types at each use.
 */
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
  readonly questionToken?: Syntax;
  readonly dotDotDotToken?: Syntax;
  readonly right?: Syntax;
  readonly left?: Syntax;
  readonly exprName?: Syntax;
  readonly typeParameter?: Syntax;
  readonly constraint?: Syntax;
  readonly elementType?: Syntax;
  readonly objectType?: Syntax;
  readonly indexType?: Syntax;
  readonly literal?: Syntax;
  readonly operator?: SyntaxKind;
  readonly elements?: readonly Syntax[];
  readonly members?: readonly Syntax[];
  readonly properties?: readonly Syntax[];
  readonly modifiers?: readonly Syntax[];
  readonly arguments?: readonly Syntax[];
  readonly parameters?: readonly Syntax[];
  readonly typeArguments?: readonly Syntax[];
  readonly typeParameters?: readonly Syntax[];
  readonly heritageClauses?: readonly Syntax[];
}

export type Origin = 'language' | 'package' | 'project';

/**
 * One program, and where things are declared in it. A file's tree is fetched by itself, as bytes, since
 * in a batch it would travel as base64 inside JSON, and once for each request that needs it.
 */
export class Declarations {
  readonly checker: Checker;
  /** The absolute paths of the files whose declarations were read. */
  readonly read = new Set<string>();
  /** By absolute path, the lines of the project's declarations whose doc comments were looked for. */
  readonly commented = new Map<string, Set<number>>();
  readonly #locators = new Map<SourceFile, ReturnType<typeof locator>>();
  readonly #names = new Map<string, string>();
  readonly #ofSymbols = new Map<TypeSymbol, Syntax[]>();
  readonly #aliased = new SharedAnswers((alias: TypeSymbol) =>
    this.checker.getAliasedSymbol.gen(alias),
  );
  readonly #trees = new Map<string, Syntax | undefined>();

  constructor(
    readonly program: Program,
    private readonly root: string,
  ) {
    this.checker = program.getProject().checker;
  }

  originOf(symbol: TypeSymbol): Origin {
    // A built-in interface such as `Date` stays built-in when the project augments it.
    const origins = symbol.declarations.map(({ path }) => originOfPath(path));
    return origins.includes('language') ? 'language' : (origins[0] ?? 'language');
  }

  /** What an imported or re-exported name stands for. Any other symbol stands for itself. */
  *behind(symbol: TypeSymbol | undefined): Asking<TypeSymbol | undefined> {
    return symbol && symbol.flags & SymbolFlags.Alias ? yield* this.#aliased.get(symbol) : symbol;
  }

  /** What a name in the source stands for. */
  *symbolAt(name: Syntax): Asking<TypeSymbol | undefined> {
    return yield* this.behind(yield* this.checker.getSymbolAtLocation.gen(name));
  }

  /**
   * The declarations of a symbol, except those in TypeScript's lib files, which are large and hold
   * no tags.
   */
  of(symbol: TypeSymbol): Syntax[] {
    return remember(this.#ofSymbols, symbol, () => {
      const nodes: Syntax[] = [];
      for (const handle of symbol.declarations) {
        const node = originOfPath(handle.path) === 'language' ? undefined : handle.resolve();
        if (!node) continue;
        nodes.push(node);
        this.read.add(node.getSourceFile().fileName);
      }
      return nodes;
    });
  }

  /** The syntax tree of a file, given by its path from the project's root. */
  treeOf(file: string): Syntax | undefined {
    return remember(this.#trees, file, () => this.program.getSourceFile(resolve(this.root, file)));
  }

  /** Call it before reading a declaration's doc comment. An edit to any other comment keeps the cached answers. */
  dependOnComment(node: Node): void {
    const { fileName } = node.getSourceFile();
    if (originOfPath(fileName) === 'project')
      remember(this.commented, fileName, () => new Set()).add(this.placeOf(node).line);
  }

  /** The file that holds a node, as a path from the project's root. */
  fileOf(node: Node): string {
    const { fileName } = node.getSourceFile();
    return remember(
      this.#names,
      fileName,
      () => standInName(fileName) ?? posixRelative(this.root, fileName),
    );
  }

  placeOf(node: Node, offset = node.getStart()): Place {
    const file = node.getSourceFile();
    const locate = remember(this.#locators, file, () => locator(file.text));
    return { file: this.fileOf(node), ...locate(offset) };
  }
}

export function originOfPath(path: string): Origin {
  if (!path.includes('/node_modules/')) return 'project';
  return /\/@typescript\/typescript-[\w-]+\/lib\/lib\.[^/]+$/.test(path) ? 'language' : 'package';
}

/** The name of the package that holds a path, or whose types it holds. */
export function packageOf(path: string): string | undefined {
  return /^.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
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
