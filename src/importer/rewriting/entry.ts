import type { Dialect } from '../../emit/code/dialect.js';
import type { Anchor } from '../planning/anchor.js';
import type { Findings } from '../reading/model.js';
import { routersIn } from '../reading/values.js';
import { environmentSetUp } from './extracted-module.js';
import type { DeadCode } from './dead-code.js';
import type { Draft } from './drafts.js';

export interface Registration {
  /** The code of the option `env`. */
  env: string | undefined;
  /** Files that the old routers loaded, and that do something when they are loaded. */
  alsoLoads: readonly string[];
  /** Some of the file's own code moves to one that the generated files load. */
  hasExtractedModule: boolean;
}

/** Adds `registerRoutes` and its import, which loads the controllers about when the routers did. */
export function register(
  draft: Draft,
  { source, node, app }: NonNullable<Anchor['before']>,
  { env, alsoLoads, hasExtractedModule }: Registration,
  [{ loads, modules }, dead]: [Findings, DeadCode],
  dialect: Dialect,
): void {
  const isImplied = (file: string): boolean =>
    loads.some(
      (load) =>
        load.file === file &&
        alsoLoads.slice(0, alsoLoads.indexOf(file)).includes(load.source.file) &&
        !dead.has(load),
    );
  const lines = [
    ...alsoLoads
      .filter((file) => !isImplied(file))
      .map((file) => draft.importLine([], file, dialect)),
    draft.importLine(['registerRoutes'], `${dialect.out}/index${dialect.ending}`, dialect),
  ];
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
  const setUp = environmentSetUp(source)?.start ?? -1;
  const isEarly =
    last &&
    (source.isModule ? /Import/.test(last.type) : !hasExtractedModule || last.start > setUp);
  if (isEarly && last.start < top.start) draft.edits.insertAbove(last.start, lines);
  else if (source.isModule) for (const line of lines) draft.addImport(line);
  else if (!last && required && required.start > setUp) draft.edits.insertBelow(required, lines);
  else {
    const [comment] = top === node ? [] : source.commentsAbove(top.start);
    draft.edits.insertAbove((comment ?? top).start, lines);
  }

  const options = env === undefined ? '' : `, { env: ${env} }`;
  draft.edits.insertAbove(node.start, [`registerRoutes(${app}${options})${source.semicolon}`]);
}
