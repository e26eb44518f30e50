import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { remember } from '../base/collections.js';
import { posixRelative } from '../base/file-paths.js';
import type { Home } from '../config/settings.js';
import { limits } from '../model/limits.js';
import { rangeOf } from '../model/problem-range.js';
import type { Note, Problem } from '../model/problem.js';
import { decode } from '../text/decode.js';

/** A path from the project's root, or an absolute one, as the user would type it. */
export function fromCwd({ cwd, root }: Home, path: string): string {
  return posixRelative(cwd, resolve(root, path)) || '.';
}

/** Names each problem's file from `cwd`, and adds the line that it points at. */
export function presentProblems<P extends Problem | Note>(problems: readonly P[], home: Home): P[] {
  const texts = new Map<string, string[]>();
  const linesOf = (file: string): string[] =>
    remember(texts, file, () => {
      try {
        const path = resolve(home.root, file);
        return statSync(path).size > limits.sourceBytes
          ? []
          : decode(readFileSync(path)).text.split('\n');
      } catch {
        return [];
      }
    });
  return problems.map((problem) => {
    const { file, line } = problem;
    if (file === undefined) return problem;
    const lines = line === undefined ? [] : linesOf(file);
    return {
      ...problem,
      file: fromCwd(home, file),
      excerpt: line === undefined ? undefined : lines[line - 1],
      range: rangeOf(problem, lines),
    };
  });
}
