// An app like those that users have: TypeORM entities, zod schemas, services, guards and a document.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { writeProject } from '../corpus.js';
import { controller } from './controllers.js';
import { entity, schemas, transferTypes } from './models.js';
import { fileOf, MODULES } from './modules.js';
import { service, sharedFiles } from './services.js';

export const DOCUMENT = 'src/routes/openapi.json';

const CONTROLLERS = 'src/modules/**/*.controller.ts';

// The options from `unknownFields` to `strict` are those that `docroute init` writes.
const CONFIG = `import { defineConfig } from 'docroute';

export default defineConfig({
  path: '${CONTROLLERS}',
  unknownFields: 'strip',
  trimResults: true,
  strict: true,
  openapi: {
    output: '${DOCUMENT}',
    security: { auth: { type: 'http', scheme: 'bearer' } },
  },
});
`;

const TSOA_CONFIG = {
  entryFile: 'src/shared/data-source.ts',
  controllerPathGlobs: [CONTROLLERS],
  noImplicitAdditionalProperties: 'silently-remove-extras',
  spec: {
    outputDirectory: 'src/routes',
    specFileBaseName: 'openapi',
    specVersion: 3,
    securityDefinitions: { auth: { type: 'http', scheme: 'bearer' } },
  },
  routes: { routesDir: 'src/routes', authenticationModule: 'src/middleware/guards.ts' },
};

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    module: 'NodeNext',
    types: ['node'],
    strict: true,
    strictPropertyInitialization: false,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
    noEmit: true,
  },
  include: ['src'],
};

function sources(isTsoa) {
  const files = MODULES.flatMap((module) => [
    [fileOf(module, 'controller'), controller(module, isTsoa)],
    [fileOf(module, 'entity'), entity(module)],
    [fileOf(module, 'dto'), transferTypes(module)],
    [fileOf(module, 'schemas'), schemas(module)],
    [fileOf(module, 'service'), service(module)],
  ]);
  return {
    'package.json': { name: 'shop', version: '1.0.0', dependencies: { express: '^5' } },
    'tsconfig.json': TSCONFIG,
    ...sharedFiles(MODULES),
    ...Object.fromEntries(files),
  };
}

/** The app, with the docroute of `checkout` installed. Its other packages are found above its folder. */
export function docrouteApp(name, checkout) {
  const dir = writeProject(name, { ...sources(false), 'docroute.config.ts': CONFIG });
  mkdirSync(join(dir, 'node_modules'));
  symlinkSync(checkout, join(dir, 'node_modules/docroute'), 'junction');
  return dir;
}

export function tsoaApp() {
  return writeProject('tsoa-app', { ...sources(true), 'tsoa.json': TSOA_CONFIG });
}
