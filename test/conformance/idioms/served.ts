import { load, Project, type Files, type Target } from '../../support/project.js';
import { APPS, listen, serverOf } from '../../support/serve.js';

/** Serves one controller file. `prepare` sets the app up, and may give a router to register on. */
export async function served(target: Target, source: string, prepare = (app) => app) {
  const project = new Project({ 'src/controllers/a.js': source }, target);
  await project.generate();
  const app = APPS[target]();
  load(project.path('src/routes/index.js')).registerRoutes(prepare(app));
  return listen(await serverOf(target, app));
}

/** Generates once, and gives a `registerRoutes` for as many apps as a test likes. */
export async function generated(target: Target, source: string, files: Files = {}, config = {}) {
  const project = new Project({ 'src/controllers/a.js': source, ...files }, target);
  await project.generate(config);
  return load(project.path('src/routes/index.js')).registerRoutes;
}
