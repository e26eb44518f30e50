/** @format email */
type Email = string;

/** @integer @minimum 0 @maximum 100 */
export type PageSize = number;

/** What an author may change in a post. */
export interface PostChanges {
  /** @minLength 1 @maxLength 120 */
  title?: string;
  body?: string;
}

export interface NewComment {
  author: Email;
  /** @minLength 1 @maxLength 2000 */
  text: string;
  /**
   * How the reader liked the post.
   * @integer @minimum 1 @maximum 5
   */
  stars?: number;
}

export interface CommentSearch {
  since?: Date;
  /** Sent as `stars[min]=4`. */
  stars?: { min?: number; max?: number };
  /** @default oldest */
  first: 'oldest' | 'newest';
}

export interface Credentials {
  /** @example author */
  name: string;
  /** @example author-password */
  password: string;
}

/** A body with a file comes as multipart/form-data. */
export interface NewAvatar {
  image: File;
}
