import { expect, test } from 'vitest';
import { formOf, served } from '../docs/reader.js';
import { generatedDocument, ref } from '../support/openapi.js';
import { Project } from '../support/project.js';

const FILES = {
  'src/upload.ts': `import multer from 'multer';
export const upload = multer();
export const video = multer().single('video');`,
  'src/middleware/lookalike.ts': `const rules = { any: () => (req, res, next) => next() };
export const anyone = rules.any();`,
  'src/controllers/a.ts': `import { upload, video } from '../upload.js';
interface Clip { title: string; seconds: number }
export const both = upload.fields([{ name: 'front', maxCount: 1 }, { name: 'back' }]);
/** @post /videos @middleware video */
export function addVideo(body: Clip, req) { return { ...body, size: req.file.size }; }
/** @post /photos @middleware upload.array('photos', 3) */
export function addPhotos(req, res) {}
/** @post /cards @middleware both */
export function addCard(req, res) {}
/** @post /text @middleware upload.none() */
export function addText(body: Clip) {}
/** @post /json @middleware anyone */
export function addJson(body: Clip) {}`,
};

test('a route behind multer takes a form, with its typed fields and its files', async () => {
  const project = new Project(FILES).install('multer');
  const { paths } = await generatedDocument(project);
  const contentOf = (path: string) => paths[path].post.requestBody.content;
  const form = (schema: object) => ({ 'multipart/form-data': { schema } });
  const file = { type: 'string', format: 'binary' };
  const files = { type: 'array', items: file };
  expect(contentOf('/videos')).toEqual(
    form({
      type: 'object',
      required: ['title', 'seconds'],
      properties: { title: { type: 'string' }, seconds: { type: 'number' }, video: file },
    }),
  );
  expect(contentOf('/photos')).toEqual(form({ type: 'object', properties: { photos: files } }));
  expect(contentOf('/cards')).toEqual(
    form({ type: 'object', properties: { front: files, back: files } }),
  );
  expect(contentOf('/text')).toEqual(form(ref('Clip')));
  expect(contentOf('/json')).toEqual({ 'application/json': { schema: ref('Clip') } });

  const { origin } = await served(project);
  const body = formOf({ title: 'A', seconds: '5', video: new File(['abc'], 'a.mp4') });
  const answer = await fetch(`${origin}/videos`, { method: 'POST', body });
  expect(await answer.json()).toEqual({ title: 'A', seconds: 5, size: 3 });
});
