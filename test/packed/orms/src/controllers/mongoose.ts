// The documents are never saved, since no MongoDB installs from npm.
import {
  model,
  Schema,
  Types,
  type Document,
  type HydratedDocument,
  type InferSchemaType,
} from 'mongoose';
import type { Page, Settings } from '../database.js';

interface IUser {
  name: string;
  passwordHash: string;
  settings: Settings;
  balance: Types.Decimal128;
  views: bigint;
  joined: Date;
  links: Map<string, string>;
}

const User = model<IUser>(
  'User',
  new Schema<IUser>({
    name: String,
    passwordHash: String,
    settings: Schema.Types.Mixed,
    balance: Schema.Types.Decimal128,
    views: BigInt,
    joined: Date,
    links: { type: Map, of: String },
  }),
);
const postSchema = new Schema({
  title: { type: String, required: true },
  author: { type: Schema.Types.ObjectId, ref: 'User' },
  comments: [{ text: String }],
});
const Post = model('Post', postSchema);

const _id = new Types.ObjectId('0123456789abcdef01234567');
const ann = new User({
  _id,
  name: 'Ann',
  passwordHash: 'SECRET',
  settings: { theme: 'dark' },
  balance: '9.5',
  views: 9007199254740993n,
  joined: '2030-01-31',
  links: { home: '/ann' },
});

type PublicUser = Omit<HydratedDocument<IUser>, 'passwordHash'>;

/** The style of older guides, in which the type of toJSON says nothing. */
interface OldUser extends Document {
  name: string;
  passwordHash: string;
}

/** @get /mongoose/whole */
export function whole(): HydratedDocument<IUser> {
  return ann;
}

/** @get /mongoose/row */
export function row(): PublicUser {
  return ann;
}

/** @get /mongoose/plain */
export function plain(): Omit<IUser, 'passwordHash'> {
  return ann.toObject({ flattenMaps: true }) as never;
}

/** @get /mongoose/old */
export function old(): Omit<OldUser, 'passwordHash'> {
  return ann as never;
}

/** @get /mongoose/old-whole */
export function oldWhole(): OldUser {
  return ann as never;
}

/** @get /mongoose/post */
export function post() {
  return new Post({ _id, title: 'Hello', author: _id, comments: [{ _id, text: 'Hi' }] });
}

/** @get /mongoose/with-author */
export function withAuthor() {
  // A path that holds a document is populated already.
  return new Post({ _id, title: 'Hello', author: ann }).populate<{ author: Pick<IUser, 'name'> }>(
    [],
  );
}

/** @get /mongoose/selection */
export function selection(): Pick<HydratedDocument<IUser>, '_id' | 'name'>[] {
  return [ann];
}

/** @get /mongoose/page */
export function page(): Page<PublicUser> {
  return { rows: [ann], count: 1 };
}

/** @post /mongoose/posts */
export function add(body: Pick<InferSchemaType<typeof postSchema>, 'title'>) {
  return new Post({ _id, ...body });
}
