import { and, asc, between, desc, eq, gte, sql } from 'drizzle-orm';
import type { Database } from '../db/database.js';
import { comments, type Comment, type Post } from '../db/schema.js';
import type { CommentSearch, NewComment } from '../requests.js';

/**
 * What readers say of a post
 * @file api
 * @group /posts/{post:\d+}/comments name=comments
 * @access public
 */
export class CommentController {
  /**
   * List a post's comments
   * @get / name=index
   * @inject db
   */
  async index(post: Post, query: CommentSearch, db: Database): Promise<Comment[]> {
    const { min = 0, max = 5 } = query.stars ?? {};
    const wanted = and(
      eq(comments.post, post.id),
      between(sql`coalesce(${comments.stars}, 0)`, min, max),
      query.since && gte(comments.at, query.since),
    );
    const order = query.first === 'newest' ? desc : asc;
    return db.select().from(comments).where(wanted).orderBy(order(comments.id));
  }

  /**
   * Comment on a post
   * @post / name=store status=201
   * @inject db
   */
  async store(post: Post, body: NewComment, db: Database): Promise<Comment> {
    const comment = { ...body, post: post.id, at: new Date() };
    return db.insert(comments).values(comment).returning().get();
  }
}
