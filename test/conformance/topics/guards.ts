// Providers as middleware, finders that inject, and services as an object.
import { beforeAll, describe, expect, test } from 'vitest';
import { load } from '../../support/project.js';
import { projectWithKit, serve, type Client } from '../../support/serve.js';
import type { Suite } from '../suite.js';

const FILES = {
  'src/db.ts': `export interface Db { notes: Record<string, string> }
    export const ran: string[] = [];`,
  'src/middleware/guards.ts': `import { ran } from '../db.js';
    import { HttpError } from '../routes/docroute/http.js';
    export interface User { name: string }
    /** @provides user @fromHeader(name='x-user') */
    export function currentUser(name?: string): User {
      ran.push('user');
      if (!name) throw new HttpError(401, 'Sign in.');
      return { name };
    }
    /** @provides admin @inject(user) */
    export function admin(user: User): void {
      ran.push('admin');
      if (user.name !== 'ada') throw new HttpError(403, 'Admins only.');
    }
    /** @provides first */
    export const first = () => ran.push('first');
    /** @provides answer @fromQuery(say) */
    export const answer = (say: string) => ({ yes: 0, no: false, nil: null })[say];`,
  'src/controllers/a.ts': `import type { Db } from '../db.js';
    import type { User } from '../middleware/guards.js';
    /** @group /admin @middleware first, admin */
    export class Admin {
      /** @get /stats */
      stats() { return 'secret'; }
      /** @get /me @inject(user, db) */
      me(user: User, { db }: { db: Db }) { return user.name + Object.keys(db.notes).length; }
      /** @get /open @withoutMiddleware admin @access public */
      open() { return 'open'; }
      /** @post /files */
      upload(body: { file: File }) { return body.file.size; }
    }
    /** @get /ask @middleware answer @access public */
    export const ask = () => 'secret';
    /** @bind note @inject(db, user) */
    export function findNote(db: Db, id: number, { key, user }: { key?: string; user: User }) {
      const text = db.notes[user.name + id];
      return text === undefined ? undefined : { text, key };
    }
    /** @get /notes/{note} @model(note, key='id') @inject(clock) */
    export const show = (note: { text: string }, clock?: () => number) => ({ note, at: clock?.() });`,
  'src/main.ts': `import { registerRoutes, type RegisterOptions } from './routes/index.js';
    const db = { notes: {} };
    export const good: RegisterOptions[] = [{}, { services: { db } }, { services: (token) => token.length }];
    export const start = (app: never) => registerRoutes(app, { services: { db, clock: Date.now } });
    // @ts-expect-error -- db is missing
    export const missing: RegisterOptions = { services: {} };
    // @ts-expect-error -- db is of another type
    export const wrong: RegisterOptions = { services: { db: 'db' } };
    // @ts-expect-error -- an optional service has its type too
    export const wrongClock = (app: never) => registerRoutes(app, { services: { db, clock: 1 } });`,
};

export default ({ target }: Suite) =>
  describe('guards', () => {
    const project = projectWithKit(target, FILES);
    const [ADA, BOB] = [{ 'x-user': 'ada' }, { 'x-user': 'bob' }];
    let send: Client;
    let ran: string[];
    beforeAll(async () => {
      await project.generate({ requireGuard: 'user' });
      expect((await project.tsc()).stdout).toBe('');
      const services = { db: { notes: { ada1: 'mine' } } };
      send = await serve(project, { services, errors: 'problem', onError() {} });
      ({ ran } = load(project.path('build/db.js')));
    });

    test('a provider guards a class, in its place and once for a request', async () => {
      expect((await send('GET /admin/stats')).status).toBe(401);
      expect((await send('GET /admin/stats', BOB)).status).toBe(403);
      expect((await send('GET /admin/stats', ADA)).text).toBe('secret');
      expect((await send('POST /admin/files')).status).toBe(401);
      expect((await send('GET /admin/open')).text).toBe('open');
      ran.length = 0;
      expect((await send('GET /admin/me', ADA)).text).toBe('ada1');
      expect(ran).toEqual(['first', 'user', 'admin']);
    });

    test('a provider that gives nothing, null or false lets no request through', async () => {
      const statuses = ['?say=yes', '?say=no', '?say=nil', '?say=what', ''].map(
        async (query) => (await send(`GET /ask${query}`)).status,
      );
      expect(await Promise.all(statuses)).toEqual([200, 500, 500, 500, 400]);
    });

    test('a finder takes services and providers, which run before its value is checked', async () => {
      expect((await send('GET /notes/1', ADA)).json).toEqual({ note: { text: 'mine', key: 'id' } });
      expect((await send('GET /notes/1', BOB)).status).toBe(404);
      expect((await send('GET /notes/x', BOB)).status).toBe(400);
      expect((await send('GET /notes/x')).status).toBe(401);
    });

    test('a service that the object lacks fails at start-up', async () => {
      await expect(serve(project, { services: { bd: {} } })).rejects.toThrow('Add "db"');
    });
  });
