import type { User } from '../middleware/user.js';
import type { Album, NewAlbum, NewPhoto, Sharing } from '../models/album.js';
import { HttpError, redirect, reply, type Reply } from '../routes/docroute/http.js';

const row = { id: 1, title: 'Rome', secret: 's', owner: { name: 'Ada', passwordHash: 'c0ffee' } };

export const received: unknown[] = [];

/** @group /albums name=albums */
export class AlbumController {
  /**
   * Shows an album.
   *
   * @get /{id} name=show
   * @response 410 - It was removed
   */
  show(id: number): Album {
    if (id === 13) throw new Error('The database is down.');
    if (id !== row.id) throw new HttpError(404, 'There is no such album.', { code: 'NO_ALBUM' });
    return row;
  }

  /** @post / @inject(user) */
  create(body: NewAlbum, user: User): Reply<Album, 201> {
    received.push(body);
    const album = { ...row, title: body.title, owner: user };
    return reply(album, {
      status: 201,
      headers: { Location: '/albums/1' },
      cookies: { last: { value: '1', maxAge: 60 } },
    });
  }

  /** @put /{id}/sharing @middleware paidPlan @meta(plan=pro) */
  share(id: number, body: Sharing) {
    return { id, isPublic: body.public === true };
  }

  /** @post /{id}/photos @inject(user) @status(201) */
  async addPhoto(id: number, body: NewPhoto, user: User) {
    const text = await body.image.text();
    return { id, name: body.image.name, text, position: body.position, by: user.name };
  }

  /** @get /{id}/changes */
  async *changes(id: number): AsyncIterable<Album> {
    yield { ...row, id };
  }

  /** @get /latest */
  latest() {
    return redirect('/albums/1', 307);
  }

  /** @get / @fromQuery(page) @fromCookie(last) */
  list(page: number = 1, last?: string): { page: number; last?: string } {
    return { page, last };
  }
}

/** @get /home @domain({tenant}.albums.example) */
export const home = (tenant: string): string => `Home of ${tenant}`;

/** @get /internal @hidden @env(local) */
export const internal = (): string => 'internal';

/** @hears album.removed */
export function removed(id: number): void {
  received.push(id);
}
