import { guards, Project } from '../support/project.js';

export const USERS = `/** @group /users name=users */
export class UserController {
  /** Lists users. @get / name=index */
  index() {}
  /** @get /{id:\\d+} name=show @middleware auth, throttle:5,60 @meta(area=文章) */
  show(id: number) {}
  /** @get /me @when(auth) */
  me() {}
  /** @post /文章 @env local */
  write() {}
  /** @get /{name} domain={tenant}.example.com */
  tenant(name) {}
}`;
export const make = (files = {}) =>
  new Project({
    'src/controllers/users.ts': USERS,
    'src/middleware/a.ts': guards('auth', 'throttle'),
    ...files,
  });
