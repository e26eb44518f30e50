import { PrismaPg } from '@prisma/adapter-pg';
import { url, type Page } from '../database.js';
import { PrismaClient, type Post, type Prisma, type User } from '../generated/client.js';

const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: url }) });

type PublicUser = Omit<User, 'passwordHash'>;

/** @get /prisma/row */
export function row(): Promise<PublicUser> {
  return prisma.user.findFirstOrThrow();
}

/** @get /prisma/omitted */
export function omitted() {
  return prisma.user.findFirstOrThrow({ omit: { passwordHash: true } });
}

/** @get /prisma/with-posts */
export function withPosts(): Promise<
  Prisma.UserGetPayload<{ include: { posts: true }; omit: { passwordHash: true } }>
> {
  return prisma.user.findFirstOrThrow({ include: { posts: { where: { id: 1 } } } });
}

/** @get /prisma/with-author */
export function withAuthor(): Promise<Post & { author: PublicUser }> {
  return prisma.post.findFirstOrThrow({ where: { id: 1 }, include: { author: true } });
}

/** @get /prisma/selection */
export function selection() {
  return prisma.user.findMany({ select: { id: true, name: true } });
}

/** @get /prisma/page */
export async function page(): Promise<Page<PublicUser>> {
  return { rows: await prisma.user.findMany({ take: 10 }), count: await prisma.user.count() };
}

/** @post /prisma/posts */
export function add(body: Omit<Prisma.PostUncheckedCreateInput, 'id'>): Promise<Post> {
  return prisma.post.create({ data: body });
}

/** @put /prisma/row */
export function replace(
  body: Omit<Prisma.UserCreateManyInput, 'id' | 'passwordHash'>,
): Promise<PublicUser> {
  return prisma.user.update({ where: { id: 1 }, data: body });
}
