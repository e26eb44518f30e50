import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPO } from './project.js';

export const page = (name: string) => readFileSync(join(REPO, name), 'utf8');

/** The code blocks of a page that follow a comment such as `<!-- file: src/a.ts -->`, by path. */
export function blocksIn(name: string, kind = 'file'): Record<string, string> {
  const matches = page(name).matchAll(
    new RegExp(`<!-- ${kind}: (\\S+) -->\\s+\`\`\`\\w+\\n(.*?)\`\`\``, 'gs'),
  );
  return Object.fromEntries([...matches].map(([, path, code]) => [path, code]));
}
