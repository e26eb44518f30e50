import type { NewComment } from './requests.js';

export interface Post {
  id: number;
  title: string;
  body: string;
}

export interface Comment extends NewComment {
  post: number;
  at: Date;
}

export class PostStore {
  #posts: Post[] = [{ id: 1, title: 'Hello', body: 'Routes live beside their handlers.' }];
  #comments: Comment[] = [];
  #nextId = 2;

  all(): Post[] {
    return this.#posts;
  }

  find(id: number): Post | undefined {
    return this.#posts.find((post) => post.id === id);
  }

  add(draft: Omit<Post, 'id'>): Post {
    const post = { id: this.#nextId++, ...draft };
    this.#posts.push(post);
    return post;
  }

  remove(id: number): void {
    this.#posts = this.#posts.filter((post) => post.id !== id);
  }

  commentsOn(id: number): Comment[] {
    return this.#comments.filter(({ post }) => post === id);
  }

  addComment(comment: Comment): Comment {
    this.#comments.push(comment);
    return comment;
  }
}

export const store = new PostStore();
