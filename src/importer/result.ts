import type { Note, Place, Problem } from '../model/problem.js';

/** One address of a hand-written route. */
export interface OldRoute extends Place {
  /** In upper case; `ALL` for `router.all`. */
  method: string;
  /** As Express spells it, with its mounts. */
  path: string;
}

export interface ImportedRoute extends OldRoute {
  /** The file and the name of the handler that gets the tag. */
  controller: string;
  handler: string;
  middleware: string[];
  env: string[];
}

/** What an import does, or would do. Files are named from `cwd`. */
export interface ImportResult {
  /** There is no error. Routes that stay hand-written are none. */
  ok: boolean;
  problems: Problem[];
  /** Each priority that is written, and each way in which the app differs afterwards. */
  notes: Note[];
  imported: ImportedRoute[];
  /** The routes that stay hand-written. */
  left: (OldRoute & { reason: string })[];
  files: { file: string; change: 'changed' | 'added' | 'removed' | 'generated' }[];
  /** How many requests were taken through the old routing and the new. */
  requests: number;
  /** Once it is written: the folder with a copy of each file that was changed or removed. */
  copies?: string;
}
