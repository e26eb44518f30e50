import type { Import } from '../../model/expression.js';
import type { Controller } from '../../model/route.js';
import type { Declaration, Doc, Member, SourceModule } from '../../model/source.js';
import { lineageOf, memberCallable, type Lineage } from '../../symbols/lineage.js';
import {
  holdsMembers,
  importOf,
  nameOf,
  signatureOf,
  type Declared,
} from '../../symbols/lookup.js';
import { camelCase, stemOf } from '../../text/words.js';
import type { Context } from '../context.js';
import type { CommentReadings } from './comment-readings.js';
import { folderLayers } from './folder-layers.js';
import type { DocSet, HandlerSource } from './handlers.js';

/** An exported class, object or instance, or the exported functions of one file. */
export interface ControllerSource {
  controller: Controller;
  /** The route.ini files and file headers above it, outer first. */
  outer: DocSet[];
  /** Its ancestors' comments and its own, oldest first. */
  own: DocSet[];
  handlers: HandlerSource[];
  /** Absent for a file's functions. */
  holder?: { import: Import; lineage: Lineage };
}

/** The controllers of one file, whether or not they turn out to have routes. */
export function controllersIn(
  file: string,
  module: SourceModule,
  readings: CommentReadings,
  context: Context,
): ControllerSource[] {
  const { sources, problems } = context;
  const header = readings.header(file, module);
  const outer: DocSet[] = [...folderLayers(file, context), { file, name: '', docs: header }];
  const docsOf = (member: Member, headerDocs = header): Doc[] =>
    headerDocs.length > 0 ? member.docs.filter((doc) => !headerDocs.includes(doc)) : member.docs;
  const hasTags = (declaration: Declaration): boolean =>
    docsOf(declaration).some((doc) =>
      readings
        .read(doc, { file, name: declaration.name }, 'class')
        .uses.some(({ tag }) => tag.kind !== 'documentation'),
    );

  const referredBy = ({ refers }: Member): Declaration | undefined =>
    refers === undefined ? undefined : module.declarations.find(({ name }) => name === refers);

  const exported = module.declarations.filter(({ exports }) => exports.length > 0);
  /** Classes and functions whose routes are served through an exported instance or object. */
  const servedByOthers = new Set<Declaration>();
  const found = new Map<Declaration, ControllerSource>();

  for (const declaration of exported.filter(holdsMembers)) {
    if (declaration.abstract) continue;
    const self: Declared = { file, declaration };
    const isInstance = declaration.kind === 'instance';
    const lineage = lineageOf(sources, self);
    const madeFrom = isInstance ? lineage.chain.at(-2) : undefined;
    // A class in another scanned file serves its own routes, unless the instance has tags too.
    const isBorrowed =
      isInstance && madeFrom?.file !== file && !declaration.members && !hasTags(declaration);
    // An instance whose class cannot be read is usually a service, and not a controller, so this is
    // only a note.
    if (isBorrowed && !madeFrom && lineage.gap?.severity === 'error') {
      const { code, line, column, hint } = lineage.gap;
      const message = `The class of ${nameOf(self)} cannot be found, so any routes in it are not served.`;
      problems.note(code, { file, line, column }, message, hint);
    }
    if (isBorrowed && (!madeFrom || sources.isScanned(madeFrom.file))) continue;
    if (madeFrom) servedByOthers.add(madeFrom.declaration);
    const name = madeFrom?.declaration.name || nameOf(self);
    const holder = { import: importOf(sources, self), lineage };
    const source: ControllerSource = {
      controller: { name, file, line: declaration.line },
      outer: [...outer],
      own: [],
      handlers: [],
      holder,
    };

    for (const link of lineage.chain) {
      const itsHeader =
        link.file === file ? header : readings.header(link.file, sources.read(link.file));
      // A class inherits the file headers of its ancestors. The header of its own file overrides
      // those.
      if (!source.outer.some((set) => set.file === link.file))
        source.outer.splice(-1, 0, { file: link.file, name: '', docs: itsHeader });
      source.own.push({
        file: link.file,
        name: link.declaration.name,
        docs: docsOf(link.declaration, itsHeader),
      });
    }
    for (const versions of lineage.members.values()) {
      const current = versions.at(-1)!;
      const { member } = current;
      if (member.hidden || (member.static && isInstance)) continue;
      const history = versions.map((version) => ({
        file: version.file,
        name: member.name,
        docs: version.member.docs,
      }));
      const referred = current.file === file ? referredBy(member) : undefined;
      if (referred && holdsMembers(referred)) continue;
      if (referred && (referred.exports.length === 0 || hasTags(declaration))) {
        servedByOthers.add(referred);
        history[history.length - 1] = {
          file,
          name: referred.name,
          docs: [...docsOf(referred), ...member.docs],
        };
      }
      const callable = memberCallable(holder.import, lineage, current.member);
      source.handlers.push({
        name: member.name,
        action: `${name}.${member.name}`,
        current,
        history,
        callable,
      });
    }
    found.set(declaration, source);
  }

  // With `export const users = new Users()`, the instance serves the methods, and the class only
  // its static ones.
  const controllers = [...found].flatMap(([declaration, source]): ControllerSource | [] => {
    if (!servedByOthers.has(declaration)) return source;
    const handlers = source.handlers.filter(
      ({ current }) => current.member.static && current.member.docs.length > 0,
    );
    return handlers.length > 0 ? { ...source, handlers } : [];
  });
  const functions = exported.filter(
    (item) => (item.kind === 'function' || item.kind === 'value') && !servedByOthers.has(item),
  );
  if (functions.length === 0) return controllers;

  const whole: Import = { from: file, export: '*', name: camelCase(stemOf(file)), commonjs: true };
  const handlers = functions.map((declaration): HandlerSource => {
    const own = importOf(sources, { file, declaration });
    // In `export default withAuth(show)`, the comment stands on `show`.
    const referred = referredBy(declaration);
    const lentDocs =
      referred?.exports.length === 0 && !holdsMembers(referred) ? docsOf(referred) : [];
    // A CommonJS export is called on its module, which it may use as `this`.
    const target =
      module.commonjs && own.export !== '*'
        ? { import: whole, member: own.export }
        : { import: own };
    return {
      name: own.name,
      action: own.name,
      current: { file, member: declaration },
      history: [{ file, name: declaration.name, docs: [...lentDocs, ...docsOf(declaration)] }],
      callable: { ...target, ...signatureOf(declaration) },
    };
  });
  return [
    ...controllers,
    {
      controller: { name: stemOf(file), file, line: functions[0]!.line },
      outer,
      own: [],
      handlers,
    },
  ];
}
