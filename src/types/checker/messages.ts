import type { TypeAnswer, TypeRequest } from '../../model/types/request.js';

/* What the main thread and the checker's thread tell each other. Paths are absolute. */

export interface WorkerData {
  binary: string;
  root: string;
  /** Orders will bring an editor's unsaved texts. */
  hasBuffers: boolean;
}

/** The inputs of one TypeScript program. */
export interface ProgramPlan {
  /** The tsconfig.json, or nothing where the project has none. */
  config: string;
  controllers: string[];
  /** The config's files that may declare globals. */
  ambient: string[];
  /**
   * Imports that are resolved to source files here, since the compiler might resolve them to build
   * output.
   */
  resolutions: [folder: string, specifier: string, file: string][];
}

export type Order =
  | { kind: 'buffers'; texts: Map<string, string> }
  | { kind: 'open'; plan: ProgramPlan }
  | { kind: 'update'; config: string; changed: string[] }
  | { kind: 'read'; config: string; requests: TypeRequest[] }
  | { kind: 'close' };

/** The reply to `read`. No other order has one. */
export interface ReadReply {
  answers: TypeAnswer[];
  /** Every file of the program, except TypeScript's own lib files. */
  files: string[];
  /** The files whose declarations were read for the answers. */
  used: string[];
  /** For each of the project's files, the lines of the declarations whose doc comments were looked for. */
  commented: Map<string, Set<number>>;
}
