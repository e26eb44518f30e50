import type { EventEmitter } from 'node:events';
import { eq } from 'drizzle-orm';
import type { Database } from '../db/database.js';
import { posts, type Post } from '../db/schema.js';
import type { PageSize, PostChanges } from '../requests.js';
import type { NewPost } from '../schemas.js';

/**
 * Reading and writing posts
 * @file api
 * @group /posts name=posts
 */
export class PostController {
  /**
   * Loads the row for `{post}` in a path. Without one, the client gets a 404.
   * @bind post
   * @inject db
   */
  static async find(id: number, db: Database): Promise<Post | undefined> {
    return db.select().from(posts).where(eq(posts.id, id)).get();
  }

  /**
   * List posts
   * @get / name=index
   * @access public
   * @inject db
   * @fromQuery limit
   */
  async index(db: Database, limit: PageSize = 20): Promise<Post[]> {
    return db.select().from(posts).orderBy(posts.id).limit(limit);
  }

  /**
   * Show one post
   * @get /{post:\d+} name=show
   * @access public
   */
  show(post: Post): Post {
    return post;
  }

  /**
   * Publish a post
   * @post / name=store status=201
   * @middleware user
   * @validate body=NewPost
   * @inject db events
   */
  async store(body: NewPost, db: Database, events: EventEmitter): Promise<Post> {
    const post = await db.insert(posts).values(body).returning().get();
    events.emit('post.published', post);
    return post;
  }

  /**
   * Change a post
   * @patch /{post:\d+} name=update
   * @middleware user
   * @inject db
   */
  async update(post: Post, body: PostChanges, db: Database): Promise<Post> {
    // Drizzle refuses an update that sets nothing.
    if (Object.keys(body).length === 0) return post;
    return db.update(posts).set(body).where(eq(posts.id, post.id)).returning().get();
  }

  /**
   * Delete a post and its comments
   * @delete /{post:\d+} name=destroy status=204
   * @role admin
   * @inject db
   */
  async destroy(post: Post, db: Database): Promise<void> {
    await db.delete(posts).where(eq(posts.id, post.id));
  }
}
