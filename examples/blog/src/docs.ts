import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import express from 'express';

const swaggerUi = dirname(createRequire(import.meta.url).resolve('swagger-ui-dist/package.json'));
const document = new URL('../openapi.json', import.meta.url);

/** Swagger UI from its package, with our document in place of its sample. */
export const docs = express
  .Router()
  .get('/openapi.json', (_req, res) => res.type('json').send(readFileSync(document)))
  .get('/swagger-initializer.js', (_req, res) =>
    res.type('js').send("SwaggerUIBundle({ url: 'openapi.json', dom_id: '#swagger-ui' });"),
  )
  .use(express.static(swaggerUi));
