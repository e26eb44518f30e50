export type Visibility = 'public' | 'private';

export interface NewAlbum {
  /** @minLength 1 @maxLength 20 */
  title: string;
  /** @default "private" */
  visibility?: Visibility;
  taken?: Date;
  /** @maxItems 2 */
  tags?: string[];
}

export interface Album {
  id: number;
  title: string;
  owner: { name: string };
}

/** A mapped type, which only the checker reads. */
export type Sharing = { [Key in Visibility]?: boolean };

export interface NewPhoto {
  image: File;
  /** @minimum 1 */
  position: number;
}
