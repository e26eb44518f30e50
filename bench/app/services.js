// The code behind the controllers. It has no tags, but a type checker has to read it.

/** Stands for the logic of a real service: a query and a loop. */
function report(Name, name, number) {
  return `
  async report${number}(since: Date, minimum = ${number}) {
    const rows = await this.repository
      .createQueryBuilder('${name}')
      .where('${name}.createdAt >= :since', { since })
      .andWhere('${name}.amount >= :minimum', { minimum })
      .orderBy('${name}.createdAt', 'DESC')
      .getMany();
    const byStatus = new Map<${Name}Status, number>();
    for (const row of rows) {
      if (!row.isOpen()) continue;
      byStatus.set(row.status, (byStatus.get(row.status) ?? 0) + row.amount);
    }
    logger.info('${name} report', { rows: rows.length });
    return {
      since,
      count: rows.length,
      totals: [...byStatus].map(([status, amount]) => ({ status, amount })),
    };
  }
`;
}

export function service({ Name, name, routes }) {
  const reports = Array.from({ length: routes + 4 }, (_, number) => report(Name, name, number));
  return `import { ILike, type FindOptionsWhere, type Repository } from 'typeorm';
import { dataSource } from '../../shared/data-source';
import { logger, NotFound } from '../../shared/support';
import type { Page } from '../../shared/types';
import type { ${Name}Changes, ${Name}Response, New${Name} } from './${name}.dto';
import { ${Name}, ${Name}Status } from './${name}.entity';

export class ${Name}Service {
  readonly repository: Repository<${Name}> = dataSource.getRepository(${Name});

  static toResponse(${name}: ${Name}): ${Name}Response {
    const { id, createdAt, updatedAt, title, description, status, amount, settings } = ${name};
    return { id, createdAt, updatedAt, title, description, status, amount, settings };
  }

  async page(page: number, search?: string): Promise<Page<${Name}Response>> {
    const where: FindOptionsWhere<${Name}> = search ? { title: ILike(\`%\${search}%\`) } : {};
    const [rows, total] = await this.repository.findAndCount({ where, skip: page * 20, take: 20 });
    return { items: rows.map(${Name}Service.toResponse), page, total };
  }

  async get(id: number) {
    const ${name} = await this.repository.findOneBy({ id });
    if (!${name}) throw new NotFound('${name}', id);
    return ${name};
  }

  async create(fields: New${Name}): Promise<${Name}> {
    return this.repository.save(this.repository.create({ ...fields, status: ${Name}Status.Draft }));
  }

  async change(id: number, changes: ${Name}Changes): Promise<${Name}> {
    return Object.assign(await this.get(id), changes).save();
  }
${reports.join('')}}
`;
}

export function sharedFiles(modules) {
  const imports = modules.map(
    ({ Name, name }) => `import { ${Name} } from '../modules/${name}/${name}.entity';\n`,
  );
  return {
    'src/shared/data-source.ts': `import { DataSource } from 'typeorm';
${imports.join('')}
export const dataSource = new DataSource({
  type: 'postgres',
  url: process.env.DATABASE_URL,
  entities: [${modules.map(({ Name }) => Name).join(', ')}],
});
`,
    'src/shared/stored-entity.ts': `import { BaseEntity, CreateDateColumn, PrimaryGeneratedColumn, UpdateDateColumn } from 'typeorm';

export abstract class StoredEntity extends BaseEntity {
  @PrimaryGeneratedColumn()
  id: number;

  @CreateDateColumn()
  createdAt: Date;

  @UpdateDateColumn()
  updatedAt: Date;
}
`,
    'src/shared/types.ts': `export interface Stamps {
  id: number;
  createdAt: Date;
  updatedAt: Date;
}

export interface Page<Item> {
  items: Item[];
  page: number;
  total: number;
}
`,
    'src/shared/support.ts': `export const logger = { info: (text: string, fields: object) => console.log(text, fields) };

export class NotFound extends Error {
  status = 404;

  constructor(kind: string, id: number) {
    super(\`There is no \${kind} \${id}.\`);
  }
}

export class Conflict extends Error {
  status = 409;
}
`,
    'src/middleware/guards.ts': `import type { Request, RequestHandler } from 'express';
import type { ZodType } from 'zod';

export const auth: RequestHandler = (req, res, next) => {
  if (req.get('Authorization')) next();
  else res.sendStatus(401);
};

export function role(name: string): RequestHandler {
  return (req, res, next) => (req.get('X-Role') === name ? next() : void res.sendStatus(403));
}

export function parseBody(schema: ZodType): RequestHandler {
  return (req, res, next) => (schema.safeParse(req.body).success ? next() : void res.sendStatus(422));
}

export async function expressAuthentication(req: Request): Promise<string | undefined> {
  return req.get('Authorization');
}
`,
  };
}
