import type { TypeAnswer, TypeRequest } from '../../model/types/request.js';

/* What the main thread and the checker's thread tell each other. Paths are absolute. */

export interface WorkerData {
  binary: string;
  root: string;
}

/** What one program is made of. */
export interface ProgramPlan {
  /** The tsconfig.json, or nothing where the project has none. */
  config: string;
  controllers: string[];
  /** The config's files that may declare globals. */
  ambient: string[];
  /** The imports that lead to sources, where the compiler itself might take build output. */
  resolutions: [folder: string, specifier: string, file: string][];
}

export type Order =
  | { kind: 'open'; plan: ProgramPlan }
  | { kind: 'update'; config: string; changed: string[] }
  | { kind: 'read'; config: string; requests: TypeRequest[] }
  | { kind: 'close' };

/** The reply to `read`. No other order has one. */
export interface ReadReply {
  answers: TypeAnswer[];
  /** Every file of the program, but for the language's own. */
  files: string[];
  /** Those whose declarations were read. */
  used: string[];
}
