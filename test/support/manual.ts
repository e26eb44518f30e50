import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPO } from './project.js';

export const page = (name: string) => readFileSync(join(REPO, name), 'utf8');

/** The code blocks of a page that follow a comment such as `<!-- file: src/a.ts -->`, by path. */
export function blocksIn(name: string, kind = 'file'): Record<string, string> {
  const matches = page(name).matchAll(
    new RegExp(
      `<!-- ${kind}: (\\S+) -->\\s+(?:<!-- prettier-ignore -->\\s+)?\`\`\`\\w+\\n(.*?)\`\`\``,
      'gs',
    ),
  );
  return Object.fromEntries([...matches].map(([, path, code]) => [path, code]));
}

/** The text of a page's code blocks in one language. */
export function fencesIn(name: string, language: string): string[] {
  const matches = page(name).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'));
  return [...matches].map(([, text]) => text);
}

/** The README, and every page under docs/. */
export const PAGES = [
  'README.md',
  ...readdirSync(join(REPO, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
