import type { Dialect } from '../../emit/code/dialect.js';
import type { Anchor } from '../planning/anchor.js';
import type { Findings } from '../reading/model.js';
import { routersIn } from '../reading/values.js';
import type { DeadCode } from './dead-code.js';
import type { Draft } from './drafts.js';

export interface Registration extends NonNullable<Anchor['before']> {
  /** The code of the option `env`. */
  env: string | undefined;
  alsoLoads: ReadonlySet<string>;
}

/** Adds `registerRoutes` and its import, which loads the controllers about when the routers did. */
export function register(
  draft: Draft,
  { source, node, app, env, alsoLoads }: Registration,
  [{ loads, modules }, dead]: [Findings, DeadCode],
  dialect: Dialect,
): void {
  const lines: string[] = [];
  for (const file of alsoLoads) {
    // An import that only routes needed stays in its place, without its names.
    const own = loads.find((it) => it.file === file && it.source === source && dead.has(it));
    const line = draft.importLine([], file, dialect);
    if (own) draft.edits.insertAbove(source.topOf(own.node).start, [line]);
    else lines.push(line);
  }
  lines.push(
    draft.importLine(['registerRoutes'], `${dialect.out}/index${dialect.ending}`, dialect),
  );
  const top = source.topOf(node);
  const bringsRouters = ({ file }: { file: string }): boolean => {
    const module = modules.get(file);
    return !!module && (dead.touched.has(module.source) || routersIn(module).length > 0);
  };
  const last = loads
    .filter((load) => load.source === source && bringsRouters(load))
    .map((load) => source.topOf(load.node))
    .sort((a, b) => a.start - b.start)
    .at(-1);
  const earlier = source.program.body.filter(({ start }) => start < top.start);
  const required = earlier.findLast(
    (it) => it.type === 'VariableDeclaration' && /=\s*require\(/.test(source.textOf(it)),
  );
  const isEarly = last && (!source.isModule || /Import/.test(last.type));
  if (isEarly && last.start < top.start) draft.edits.insertAbove(last.start, lines);
  else if (source.isModule) for (const line of lines) draft.addImport(line);
  else if (!last && required) draft.edits.insertBelow(required, lines);
  else {
    const [comment] = top === node ? [] : source.commentsAbove(top.start);
    draft.edits.insertAbove((comment ?? top).start, lines);
  }

  const options = env === undefined ? '' : `, { env: ${env} }`;
  draft.edits.insertAbove(node.start, [`registerRoutes(${app}${options})${source.semicolon}`]);
}
