import { load, Project, type Target } from '../../support/project.js';
import { APPS, listen, serverOf } from '../../support/serve.js';

/** Serves one controller file. `prepare` sets the app up, and may give a router to register on. */
export async function served(target: Target, source: string, prepare = (app) => app) {
  const project = new Project({ 'src/controllers/a.js': source }, target);
  await project.generate();
  const app = APPS[target]();
  load(project.path('src/routes/index.js')).registerRoutes(prepare(app));
  return listen(await serverOf(target, app));
}
