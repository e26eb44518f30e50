import { join } from 'node:path';
import { remember, unique } from '../../base/collections.js';
import { isInside, posixRelative } from '../../base/file-paths.js';
import type { Project } from '../../config/project.js';
import type { Settings } from '../../config/settings.js';
import { Problems } from '../../model/problem.js';
import type { RouteTable } from '../../model/table.js';
import type { SourceModule, Sources } from '../../model/source.js';
import { renderScan } from '../../run/generating.js';
import { parseSource } from '../../scanner/parsing/parse.js';
import { TrackedSources } from '../../symbols/tracking.js';
import { TableBuilder } from '../../table/build.js';
import { decode } from '../../text/decode.js';
import type { FileChange, Workspace } from '../code/workspace.js';
import { quietSources } from './app-project.js';

/** What `route:file` would make of sources that are not on the disk yet. */
export interface DraftTable {
  table: RouteTable;
  sources: Sources;
  problems: Problems;
  /** The generated files, by their path from the root. None where there is an error. */
  generated: Map<string, FileChange>;
}

export function draftTable(settings: Settings, project: Project, workspace: Workspace): DraftTable {
  const { root, out } = settings;
  const { changes } = workspace;
  const problems = new Problems();
  const onDisk = quietSources(settings, project);
  const modules = new Map<string, SourceModule>();
  const listed = (old: string[], paths: string[]): string[] => {
    const added = [...changes.keys()].filter((file) =>
      paths.some((path) => isInside(path, join(root, file))),
    );
    return unique([...old, ...added])
      .filter((file) => !changes.has(file) || changes.get(file)!.bytes)
      .sort();
  };
  const read = (file: string): SourceModule => {
    const bytes = changes.get(file)?.bytes;
    const module = bytes
      ? remember(modules, file, () => parseSource({ file, ...decode(bytes) }))
      : onDisk.read(file);
    for (const problem of module.problems) problems.add(problem);
    return module;
  };
  const sources: Sources = {
    controllers: listed(onDisk.controllers, settings.paths),
    middleware: listed(
      onDisk.middleware,
      settings.middlewarePaths.map(({ path }) => path),
    ),
    outFile: onDisk.outFile,
    glance: read,
    read,
    resolve: (from, specifier) => workspace.resolve(from, specifier),
    lacksSource: (from, specifier) => onDisk.lacksSource(from, specifier),
    entryPoints: (file) => onDisk.entryPoints(file),
    depthOf: (file, folder) => onDisk.depthOf(file, folder),
    folderDocs: (file) => onDisk.folderDocs(file),
  };
  const tracked = new TrackedSources(sources);
  // An imported handler has no typed parameters, so the checker has nothing to say about it.
  const table = new TableBuilder(settings.table, settings.registry, tracked).build(problems);
  const output = renderScan({ settings, project, sources, table }, problems);
  const generated = [...(output ?? [])].map(([name, text]): [string, FileChange] => {
    return [posixRelative(root, join(out, name)), { bytes: Buffer.from(text) }];
  });
  return { table, sources, problems, generated: new Map(generated) };
}
