// Whole-process times for the routes and the OpenAPI document together.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ACTIONS, DOCROUTE, TSOA, TSOA_CONFIG } from './corpus.js';
import { inTurns, makeCold, run } from './generating.js';
import { typedProject } from './typed-corpus.js';

const DOCUMENT = 'src/routes/openapi.json';

/** The typed corpus, set up to write a document too. */
function documentedProject(tool, count, isInferred) {
  const dir = typedProject(tool, count, false, isInferred);
  const spec = { ...TSOA_CONFIG.spec, specVersion: 3, specFileBaseName: 'openapi' };
  const [file, config] =
    tool === 'tsoa'
      ? ['tsoa.json', { ...JSON.parse(readFileSync(join(dir, 'tsoa.json'), 'utf8')), spec }]
      : ['docroute.config.json', { openapi: { output: DOCUMENT } }];
  writeFileSync(join(dir, file), JSON.stringify(config));
  return dir;
}

/** A cold run, after which every operation has to have its result described. */
function cold(dir, count, ...command) {
  makeCold(dir);
  const result = run(dir, ...command);
  const { paths, components } = JSON.parse(readFileSync(join(dir, DOCUMENT), 'utf8'));
  const described = Object.values(paths)
    .flatMap(Object.values)
    .map(({ responses }) => responses[200].content['application/json'].schema)
    .map((schema) => components.schemas[schema.$ref?.split('/').pop()] ?? schema)
    .filter(({ required }) => required.includes('resource'));
  if (described.length !== count * ACTIONS.length)
    throw new Error(`The document in ${dir} describes ${described.length} results.`);
  return result;
}

/** Declared results are read from their syntax, and inferred ones take the checker. */
export function measureDocumenting({ rounds = 3 }) {
  const cases = {};
  for (const kind of ['declared', 'inferred']) {
    for (const count of [100, 1000]) {
      const [ours, theirs] = ['docroute', 'tsoa'].map((tool) =>
        documentedProject(tool, count, kind === 'inferred'),
      );
      cases[`${kind}${count}`] = () => cold(ours, count, DOCROUTE, 'route:file');
      cases[`${kind}Tsoa${count}`] = () => cold(theirs, count, TSOA, 'spec-and-routes');
    }
  }
  return inTurns(rounds, cases);
}
