import {
  DataTypes,
  Model,
  Sequelize,
  type CreationAttributes,
  type CreationOptional,
  type ForeignKey,
  type HasManyGetAssociationsMixin,
  type InferAttributes,
  type InferCreationAttributes,
  type NonAttribute,
} from 'sequelize';
import { url, type Page, type Settings } from '../database.js';

const sequelize = new Sequelize(url, { logging: false, define: { timestamps: false } });

class User extends Model<InferAttributes<User>, InferCreationAttributes<User>> {
  declare id: CreationOptional<number>;
  declare name: string;
  declare passwordHash: string;
  declare settings: Settings;
  declare balance: string;
  declare views: string;
  declare joined: Date;
  declare posts?: NonAttribute<Post[]>;
  declare getPosts: HasManyGetAssociationsMixin<Post>;
}

class Post extends Model<InferAttributes<Post>, InferCreationAttributes<Post>> {
  declare id: CreationOptional<number>;
  declare title: string;
  declare authorId: ForeignKey<User['id']>;
  declare author?: NonAttribute<User>;
}

const id = () => ({ type: DataTypes.INTEGER, autoIncrement: true, primaryKey: true });
User.init(
  {
    id: id(),
    name: DataTypes.TEXT,
    passwordHash: DataTypes.TEXT,
    settings: DataTypes.JSONB,
    balance: DataTypes.DECIMAL,
    views: DataTypes.BIGINT,
    joined: DataTypes.DATE,
  },
  { sequelize, tableName: 'users' },
);
Post.init({ id: id(), title: DataTypes.TEXT }, { sequelize, tableName: 'posts' });
User.hasMany(Post, { as: 'posts', foreignKey: 'authorId' });
Post.belongsTo(User, { as: 'author', foreignKey: 'authorId' });

type PublicUser = Omit<User, 'passwordHash'>;

/** @get /sequelize/row */
export function row(): Promise<Omit<User, 'passwordHash'>> {
  return User.findOne({ rejectOnEmpty: true });
}

/** @get /sequelize/with-posts */
export function withPosts(): Promise<PublicUser | null> {
  return User.findOne({ include: { association: 'posts', where: { id: 1 } } });
}

/** @get /sequelize/with-author */
export function withAuthor(): Promise<(Omit<Post, 'author'> & { author?: PublicUser }) | null> {
  return Post.findByPk(1, { include: 'author' });
}

/** @get /sequelize/selection */
export function selection(): Promise<Pick<User, 'id' | 'name'>[]> {
  return User.findAll({ attributes: ['id', 'name'] });
}

/** @get /sequelize/page */
export function page(): Promise<Page<PublicUser>> {
  return User.findAndCountAll({ limit: 10 });
}

/** @post /sequelize/posts */
export function add(body: Omit<CreationAttributes<Post>, 'id'>) {
  return Post.create(body);
}

/** @put /sequelize/row */
export async function replace(
  body: Omit<InferAttributes<User>, 'id' | 'passwordHash'>,
): Promise<PublicUser> {
  return (await User.findOne({ rejectOnEmpty: true })).update(body);
}
