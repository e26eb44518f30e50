import type { Place } from './problem.js';
import type { UnknownFields } from './types/contract.js';

export interface GroupSettings {
  prefix?: string;
  middleware: string[];
  name?: string;
  domain?: string;
  parent?: string;
  /** From the project's root. */
  folder?: string;
}

/** The part of the config that shapes the route table. */
export interface TableSettings {
  env?: string[];
  prefix?: string;
  /** With `folderPrefixes`: the folders, from the project's root, below which names count. The first that fits is used. */
  prefixRoots?: string[];
  aliases: Map<string, string>;
  middlewareGroups: Map<string, string[]>;
  globalMiddleware: string[];
  /** The names in `requireGuard`. */
  requiredGuards: string[];
  groups: Map<string, GroupSettings>;
  versions: Map<string, { middleware: string[]; default: boolean }>;
  unknownFields?: UnknownFields;
  trimResults: boolean;
  /** The routes get their notes, and the table its results, for trimming or for the document. */
  readsResults: boolean;
  /** The keys of `openapi.security`. */
  securitySchemes: string[];
  defaultFile: string;
  defaultMethods: string[];
  anyMethods: string[];
  ignoreTags: string[];
  /** Where the config file has these words, one after the other, as near as can be told. */
  placeInConfig(...words: string[]): Place;
}
