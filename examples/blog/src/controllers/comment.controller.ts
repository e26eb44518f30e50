import type { CommentSearch, NewComment } from '../requests.js';
import { store, type Comment, type Post } from '../store.js';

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
   */
  index(post: Post, query: CommentSearch): Comment[] {
    const { min = 0, max = 5 } = query.stars ?? {};
    const found = store
      .commentsOn(post.id)
      .filter(({ at }) => !query.since || at >= query.since)
      .filter(({ stars = 0 }) => stars >= min && stars <= max);
    return query.first === 'newest' ? found.reverse() : found;
  }

  /**
   * Comment on a post
   * @post / name=store status=201
   */
  store(post: Post, body: NewComment): Comment {
    return store.addComment({ ...body, post: post.id, at: new Date() });
  }
}
