import type { Node } from 'oxc-parser';
import type { SourceNode, SourceFile } from '../code/source-file.js';
import { contains, eagerNodesIn } from '../../scanner/parsing/ast/tree.js';
import type { Workspace } from '../code/workspace.js';
import type { Findings } from '../reading/model.js';
import { isApiBlock } from '../rewriting/cutting.js';
import type { Trial } from './trial.js';

/** Whether loading a file does more than declare and export things. */
function hasEffects(source: SourceFile): boolean {
  // A model registers itself under its name.
  const isModel = (node: Node): boolean =>
    node.type === 'CallExpression' && /\b(?:model|define)$/.test(source.textOf(node.callee));
  return source.program.body.some((node) => {
    if (node.type === 'ImportDeclaration') return node.specifiers.length === 0;
    const declares =
      !node.type.endsWith('Statement') ||
      /^(?:['";]|(?:module\.)?exports\b)/.test(source.textOf(node));
    return !declares || eagerNodesIn(node).some(isModel);
  });
}

/** Whether a file is loaded at the top of another for nothing but what loading it does. */
function isForEffect({ source, node }: SourceNode): boolean {
  const top = source.topOf(node);
  if (top.type === 'ExpressionStatement') return top.expression === node;
  if (top.type !== 'ImportDeclaration' && top.type !== 'VariableDeclaration') return false;
  return (
    !source.isInFunction(node) &&
    [...source.bindings.values()].every(
      ({ declaration, references }) => !contains(top, declaration) || references.length === 0,
    )
  );
}

/** A controller may count on what its router loaded before it, and now loads ahead of what is left of that router. */
function keepSetUp(trial: Trial, after: Workspace): void {
  const { changes, handlers } = trial.rewritten;
  const { adjustments, anchor } = trial.plan;
  const routers = new Set([...trial.imported].map(({ source }) => source));
  for (const load of trial.old.findings.loads) {
    const { source, file } = load;
    if (!routers.has(source) || source === anchor.before?.source || !isForEffect(load)) continue;
    const isController = handlers.some((it) => it.file === source.file);
    const loaded = changes.has(file) ? undefined : after.open(file);
    if (isController || adjustments.alsoLoads.has(file) || !loaded || !hasEffects(loaded)) continue;
    adjustments.alsoLoads.add(file);
    trial.hasFailed = true;
  }
}

function blocksIn(source: SourceFile | undefined): number {
  return source?.comments.filter(isApiBlock).length ?? 0;
}

/** Checks that no API block is lost, and that a file which does something when it is loaded still is. */
export function checkFiles(trial: Trial, { modules }: Findings, after: Workspace): void {
  const { changes } = trial.rewritten;
  for (const [file, { source }] of trial.old.findings.modules) {
    const now = changes.has(file) && !changes.get(file)!.bytes ? undefined : after.open(file);
    if (blocksIn(now) < blocksIn(source)) {
      const routes = [...trial.imported].filter((layer) => layer.source === source);
      trial.leave(routes, 'An API block that stands inside its code would be lost');
    }
    if (!now || modules.has(file) || !hasEffects(now)) continue;
    trial.plan.adjustments.alsoLoads.add(file);
    trial.hasFailed = true;
  }
  keepSetUp(trial, after);
}
