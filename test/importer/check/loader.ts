import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import ts from 'typescript';
import type { Recorder } from './recorder.js';

const load = createRequire(import.meta.url);

/** Has each function of a file tell the recorder when it is called. */
const instrument: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const { factory: make } = context;
  const call = (name: string, node: ts.Node, ...args: ts.Expression[]) =>
    make.createCallExpression(make.createIdentifier(name), undefined, [
      make.createStringLiteral(node.getText(file).replace(/^export (?:default )?/, '')),
      ...args,
    ]);
  const visit = (original: ts.Node): ts.Node => {
    const node = ts.visitEachChild(original, visit, context);
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node))
      return call('__wrap', original, node);
    if (
      !(ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) ||
      !node.body ||
      node.asteriskToken
    )
      return node;
    const modifiers = node.modifiers?.filter(
      ({ kind }) => kind === ts.SyntaxKind.AsyncKeyword,
    ) as ts.Modifier[];
    const inner = make.createArrowFunction(
      modifiers,
      undefined,
      [],
      undefined,
      undefined,
      node.body,
    );
    const entered = call(
      '__enter',
      original,
      make.createThis(),
      make.createIdentifier('arguments'),
      inner,
    );
    const body = make.createBlock([make.createReturnStatement(entered)]);
    return ts.visitEachChild(node, (child) => (child === node.body ? body : child), context);
  };
  return ts.visitEachChild(file, visit, context);
};

const compiled = new Map<string, string>();

function compile(file: string, text: string, isGenerated: boolean): string {
  const fileName = `file${/ts$/.test(file) ? '.ts' : '.js'}`;
  if (!compiled.has(fileName + text)) {
    const { outputText } = ts.transpileModule(text.replace(/^#!.*/, ''), {
      fileName,
      compilerOptions: {
        module: ts.ModuleKind.CommonJS,
        target: ts.ScriptTarget.ES2022,
        esModuleInterop: true,
      },
      transformers: { before: isGenerated ? [] : [instrument] },
    });
    compiled.set(
      fileName + text,
      outputText.replaceAll('import.meta', '({ url: "file://" + __filename })'),
    );
  }
  return compiled.get(fileName + text)!;
}

function readText(file: string): string {
  const bytes = fs.readFileSync(file);
  return bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').replace(/^\uFEFF/, '');
}

export interface Sandbox {
  root: string;
  express: unknown;
  recorder: Recorder;
  environment: string | undefined;
}

/**
 * Runs an app's own files. Every package but Express is a stub, and so are the file system, the network
 * and timers, so the app can read no secret and reach nothing. Paths are the same wherever `root` is.
 */
export function loadApp(entry: string, { root, express, recorder, environment }: Sandbox): unknown {
  const modules = new Map<string, { exports: unknown }>();
  const stubs = new Map<string, unknown>();
  const stub = (name: string) => stubs.get(name) ?? stubs.set(name, recorder.stub(name)).get(name);
  const process = {
    env: { NODE_ENV: environment },
    on() {},
    exit() {},
    cwd: () => '/app',
    argv: [],
    loadEnvFile() {},
  };
  const globals = {
    process,
    globalThis: Object.create(globalThis, { process: { value: process } }),
    console: new Proxy({}, { get: () => () => {} }),
    __wrap: recorder.wrap,
    __enter: recorder.enter,
    ...Object.fromEntries(
      ['Date', 'fetch', 'setTimeout', 'setInterval'].map((name) => [name, stub(name)]),
    ),
  };

  const find = (stem: string) =>
    [
      stem,
      stem.replace(/\.js$/, '.ts'),
      ...['.js', '.ts', '/index.js', '/index.ts'].map((end) => stem + end),
    ].find(
      (file) =>
        /(?:\.[cm]?[jt]s|\/www)$/.test(file) &&
        fs.statSync(file, { throwIfNoEntry: false })?.isFile(),
    );
  const run = (file: string): unknown => {
    if (modules.has(file)) return modules.get(file)!.exports;
    const module = { exports: {} };
    modules.set(file, module);
    const text = readText(file);
    const require = (specifier: string) => {
      if (specifier === 'express') return express;
      if (/^(?:node:)?(?:path|url)$/.test(specifier)) return load(specifier);
      if (!/^\.|^@\//.test(specifier) || specifier.endsWith('.json')) return stub(specifier);
      const found = find(
        specifier[0] === '@'
          ? path.join(root, 'src', specifier.slice(2))
          : path.resolve(path.dirname(file), specifier),
      );
      if (!found)
        throw new Error(`${path.relative(root, file)} imports ${specifier}, which is not there.`);
      return run(found);
    };
    const shown = path.join('/app', path.relative(root, file));
    const scope = {
      ...globals,
      module,
      exports: module.exports,
      require,
      __filename: shown,
      __dirname: path.dirname(shown),
    };
    const code = compile(file, text, text.startsWith('// Generated by docroute'));
    new Function(...Object.keys(scope), `return function () {${code}\n}`)(
      ...Object.values(scope),
    ).call(module.exports);
    return module.exports;
  };
  return run(path.join(root, entry));
}
