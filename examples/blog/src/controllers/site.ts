import type { Request, Response } from 'express';
import { route } from '../routes/docroute/urls.js';
import type { Post } from '../store.js';

const news: string[] = [];

/**
 * Send visitors to the posts
 * @get /
 */
export function home(_req: Request, res: Response): void {
  res.redirect(route('posts.index'));
}

/**
 * What was published since the start
 * @get /news
 */
export function latest(): string[] {
  return news;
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
