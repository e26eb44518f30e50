/**
 * @des The front page and the news
 * @access public
 */

import { on, type EventEmitter } from 'node:events';
import type { Post } from '../db/schema.js';
import { redirect } from '../routes/docroute/http.js';
import { route } from '../routes/docroute/urls.js';

const news: string[] = [];

/**
 * Send visitors to the posts
 * @get /
 */
export function home() {
  return redirect(route('posts.index'));
}

/**
 * What was published since the start
 * @get /news
 */
export function latest(): string[] {
  return news;
}

/**
 * Follow new posts, as server-sent events
 * @get /feed
 * @inject events
 */
export async function* feed(events: EventEmitter, signal: AbortSignal): AsyncGenerator<Post> {
  for await (const [post] of on(events, 'post.published', { signal })) yield post;
}

/** @hears post.published */
export function announce(post: Post): void {
  news.push(`${post.title}: ${route('posts.show', { post: post.id })}`);
}

/**
 * Show the running Node version
 * @get /debug
 * @env(local)
 */
export function debug(): { node: string } {
  return { node: process.version };
}
