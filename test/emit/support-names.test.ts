// A support file holds declarations from many files in one scope, picked by name.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPO } from '../support/project.js';

function declaredIn(folder: string) {
  const root = join(REPO, 'templates', folder);
  return readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => [
      ...readFileSync(join(root, file), 'utf8').matchAll(
        /^(export )?(?:declare )?(?:async )?(?:function\*?|const|let|class|type|interface) (\w+)/gm,
      ),
    ])
    .map(([, exported, name]) => ({ name, isPrivate: !exported }));
}

test.each(['express', 'fastify', 'koa', 'hono'])(
  'no declaration of %s replaces another by accident',
  (folder) => {
    const [shared, own] = [declaredIn('shared'), declaredIn(folder)];
    const clashes = [shared, own].flatMap((list) =>
      list.filter(
        (first) =>
          list.some((other) => other !== first && other.name === first.name) ||
          (first.isPrivate &&
            (list === own ? shared : own).some(({ name }) => name === first.name)),
      ),
    );
    expect(clashes).toEqual([]);
  },
);
