import { setTimeout as sleep } from 'node:timers/promises';
import type { Draft, Order } from '../models/order.js';
import { HttpError, redirect, reply } from '../routes/docroute/http.js';

/** @post /orders @middleware auth @status 201 */
export function order(body: Draft<Order>): Order {
  if (body.count > 9) throw new HttpError(409, 'Out of stock.');
  return { id: 1, ...body };
}

/** @post /photos */
export async function addPhoto(body: { image: File; album: number }) {
  return { name: body.image.name, text: await body.image.text(), album: body.album };
}

/** @post /session */
export function signIn(body: { name: string }) {
  return reply({ name: body.name }, { cookies: { sid: body.name, theme: 'dark' } });
}

/** @get /me @fromCookie(sid) */
export function me(sid: string) {
  return { sid };
}

/** @get /login */
export function login() {
  return redirect('/session');
}

let hasLeft = false;

/** @get /ticks/{count} */
export async function* ticks(count: number, signal: AbortSignal) {
  for (let tick = 1; tick <= count; tick++) yield { tick };
  if (count > 1) return;
  await sleep(60_000, undefined, { signal }).catch(() => (hasLeft = true));
}

/** @get /left */
export function left() {
  return { hasLeft };
}
