import 'reflect-metadata';
import {
  BaseEntity,
  Column,
  DataSource,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm';
import { url, type Page, type Settings } from '../database.js';

@Entity('users')
class User extends BaseEntity {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') name!: string;
  @Column('text') passwordHash!: string;
  @Column('jsonb') settings!: Settings;
  @Column('numeric') balance!: string;
  @Column('bigint') views!: string;
  @Column('timestamptz') joined!: Date;
  @OneToMany(() => Post, (post) => post.author) posts?: Relation<Post>[];
}

@Entity('posts')
class Post {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') title!: string;
  @Column('integer') authorId!: number;
  @ManyToOne(() => User, (user) => user.posts) author?: Relation<User>;
}

const source = await new DataSource({ type: 'postgres', url, entities: [User, Post] }).initialize();
const posts = source.getRepository(Post);

type PublicUser = Omit<User, 'passwordHash' | 'posts'>;
type BarePost = Omit<Post, 'author'>;

/** @get /typeorm/row */
export function row(): Promise<PublicUser> {
  return User.findOneByOrFail({ id: 1 });
}

/** @get /typeorm/with-posts */
export function withPosts(): Promise<PublicUser & { posts?: BarePost[] }> {
  return User.findOneOrFail({
    where: { posts: { id: 1 } },
    relations: { posts: { author: true } },
  });
}

/** @get /typeorm/with-author */
export function withAuthor(): Promise<BarePost & { author?: PublicUser }> {
  return posts.findOneOrFail({ where: { id: 1 }, relations: { author: true } });
}

/** @get /typeorm/selection */
export function selection(): Promise<Pick<User, 'id' | 'name'>[]> {
  return User.find({ select: { id: true, name: true } });
}

/** @get /typeorm/page */
export async function page(): Promise<Page<PublicUser>> {
  const [rows, count] = await User.findAndCount({ take: 10 });
  return { rows, count };
}

/** @post /typeorm/posts */
export function add(body: Pick<Post, 'title' | 'authorId'>): Promise<BarePost> {
  return posts.save(posts.create(body));
}

/** @put /typeorm/row */
export async function replace(
  body: Pick<User, 'name' | 'settings' | 'balance' | 'views' | 'joined'>,
): Promise<PublicUser> {
  await User.update(1, body);
  return row();
}
