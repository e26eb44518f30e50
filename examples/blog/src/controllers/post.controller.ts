import type { EventEmitter } from 'node:events';
import type { PostChanges } from '../requests.js';
import type { NewPost } from '../schemas.js';
import type { Post, PostStore } from '../store.js';

/**
 * Reading and writing posts
 * @file api
 * @group /posts name=posts
 */
export class PostController {
  constructor(private readonly posts: PostStore) {}

  /** @bind post @inject posts */
  static find(id: number, posts: PostStore): Post | undefined {
    return posts.find(id);
  }

  /**
   * List posts
   * @get / name=index
   * @access public
   * @fromQuery limit
   */
  index(limit = 20): Post[] {
    return this.posts.all().slice(0, limit);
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
   * @inject events
   */
  store(body: NewPost, events: EventEmitter): Post {
    const post = this.posts.add(body);
    events.emit('post.published', post);
    return post;
  }

  /**
   * Change a post
   * @patch /{post:\d+} name=update
   * @middleware user
   */
  update(post: Post, body: PostChanges): Post {
    return Object.assign(post, body);
  }

  /**
   * Delete a post
   * @delete /{post:\d+} name=destroy status=204
   * @role admin
   */
  destroy(post: Post): void {
    this.posts.remove(post.id);
  }
}
