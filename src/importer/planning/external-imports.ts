import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fastGlob from 'fast-glob';
import { InputError } from '../../base/errors.js';
import { keyName, requiredBy } from '../../scanner/parsing/ast/expressions.js';
import { stemOf } from '../../text/words.js';
import type { SourceNode, SourceFile } from '../code/source-file.js';
import type { Workspace } from '../code/workspace.js';
import type { Findings, FunctionValue, Router } from '../reading/model.js';
import { contentsOf, memberValue } from '../reading/values.js';

const NOT_SOURCES = ['node_modules', 'dist', 'build', 'coverage', 'public'].map(
  (name) => `**/${name}/**`,
);

/** Each import in a file, with the names that it takes where those are plain. */
function importsIn(source: SourceFile): (SourceNode & { specifier: string; names?: string[] })[] {
  return source.nodes.flatMap((node) => {
    const from =
      'source' in node && node.source?.type === 'Literal' ? String(node.source.value) : undefined;
    const specifier = node.type === 'CallExpression' ? requiredBy(node)?.from : from;
    if (specifier === undefined || ('importKind' in node && node.importKind === 'type')) return [];
    const parts = node.type === 'ImportDeclaration' ? node.specifiers : [];
    const names = parts.flatMap((part) =>
      part.type === 'ImportSpecifier' ? keyName(part.imported)! : [],
    );
    return {
      source,
      node,
      specifier,
      names: names.length > 0 && names.length === parts.length ? names : undefined,
    };
  });
}

/**
 * Finds the imports of the app's modules that starting it does not reach, such as those of a test or
 * of a second entry, and marks the routers that they could use. Returns the files so imported.
 */
export function markExternalImports(
  findings: Findings,
  app: Router,
  workspace: Workspace,
): Set<string> {
  const { modules, routers, followed, loads } = findings;
  const layers = routers.flatMap((router) => router.layers);
  const reached = new Set(loads.map(({ node }) => node));
  const stems = [...new Set(layers.map(({ source }) => stemOf(source.file)))];
  const imported = new Set<string>();
  const files = fastGlob.sync('**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}', {
    cwd: workspace.root,
    ignore: NOT_SOURCES,
    followSymbolicLinks: false,
    suppressErrors: true,
  });
  for (const file of files.sort()) {
    const source = openIfLikely(file, stems, workspace);
    for (const site of source ? importsIn(source) : []) {
      const target = reached.has(site.node) ? undefined : workspace.resolve(file, site.specifier);
      const module = typeof target === 'object' && modules.get(target.file);
      if (!module) continue;
      imported.add(module.source.file);
      const all = memberValue(module, 'exports');
      const taken = site.names?.map((name) => memberValue(all, name)) ?? [all];
      for (const value of taken.flatMap((each) => [...contentsOf(each)])) {
        if (value.kind === 'router' && value !== app) value.escape ??= site;
        if (!followed.has(value as FunctionValue) || module.source === app.source) continue;
        for (const layer of layers.filter(({ during }) =>
          during.some((it) => it.source === module.source),
        ))
          layer.conditions.push({ ...site, doubt: 'a call from outside the app' });
      }
    }
  }
  // A router that something else has mounted serves there too.
  const served = new Set([app]);
  for (const router of served)
    for (const { mounted } of router.layers) if (mounted) served.add(mounted);
  for (const layer of layers)
    if (layer.mounted && !served.has(layer.router) && layer.mounted !== app)
      layer.mounted.escape ??= layer;
  return imported;
}

function openIfLikely(file: string, stems: string[], workspace: Workspace): SourceFile | undefined {
  try {
    const text = readFileSync(join(workspace.root, file), 'latin1').replaceAll('\0', '');
    const specifiers = text.match(/(?:from|import|require)\s*\(?\s*['"][^'"\n]*/g)?.join() ?? '';
    const isLikely =
      /['"][./]*(?:index\S*)?(?:,|$)/.test(specifiers) ||
      stems.some((stem) => specifiers.includes(stem));
    return isLikely ? workspace.open(file) : undefined;
  } catch (error) {
    // What cannot be read or parsed cannot be run either.
    if (error instanceof InputError || (error instanceof Error && 'errno' in error))
      return undefined;
    throw error;
  }
}
