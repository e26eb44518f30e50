import { load, Project } from './project.js';

/** A copy of examples/blog, with its packages. */
export function blogProject() {
  return new Project()
    .install('@libsql/client', 'drizzle-orm', 'swagger-ui-dist', 'vitest', 'zod')
    .copy('examples/blog', '.');
}

/** The app in a copy's build/ folder, on a new database. */
export async function blogApp(project: Project) {
  const db = await load(project.path('build/db/database.js')).openDatabase(':memory:');
  return load(project.path('build/app.js')).createApp(db);
}
