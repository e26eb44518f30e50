// A module's types, which both tools get unchanged.
import { childrenOf, specifierOf } from './modules.js';

export function entity(module) {
  const { Name, name, parent } = module;
  const children = childrenOf(module);
  const imports = [parent, ...children].map(
    (other) => `import { ${other.Name} } from '${specifierOf(other, 'entity')}';\n`,
  );
  const relations = children.map(
    (child) => `
  @OneToMany(() => ${child.Name}, (${child.name}) => ${child.name}.${name})
  ${child.name}List?: ${child.Name}[];
`,
  );
  return `import { Column, Entity, Index, ManyToOne, OneToMany } from 'typeorm';
import { StoredEntity } from '../../shared/stored-entity';
${imports.join('')}
export enum ${Name}Status {
  Draft = 'draft',
  Active = 'active',
  Archived = 'archived',
}

export interface ${Name}Settings {
  notify: boolean;
  channels: ('mail' | 'sms' | 'push')[];
  limits?: { daily: number; monthly: number };
}

@Entity()
export class ${Name} extends StoredEntity {
  /** What people call this ${name}. */
  @Index()
  @Column({ length: 120 })
  title: string;

  @Column({ type: 'text', nullable: true })
  description: string | null;

  @Column({ type: 'varchar', default: ${Name}Status.Draft })
  status: ${Name}Status;

  /** In cents. */
  @Column({ type: 'int', default: 0 })
  amount: number;

  @Column({ type: 'simple-array' })
  keywords: string[];

  @Column({ type: 'simple-json' })
  settings: ${Name}Settings;

  @ManyToOne(() => ${parent.Name}, (${parent.name}) => ${parent.name}.${name}List)
  ${parent.name}?: ${parent.Name};
${relations.join('')}
  isOpen(): boolean {
    return this.status !== ${Name}Status.Archived;
  }
}
`;
}

export function transferTypes({ Name, name }) {
  return `import type { Stamps } from '../../shared/types';
import type { ${Name}, ${Name}Settings, ${Name}Status } from './${name}.entity';

export interface New${Name} {
  /**
   * @minLength 1
   * @maxLength 120
   */
  title: string;
  description?: string | null;
  /** @minimum 0 */
  amount: number;
  keywords: string[];
  settings: ${Name}Settings;
}

export type ${Name}Changes = Partial<Pick<${Name}, 'title' | 'description' | 'status' | 'amount'>>;

export interface ${Name}Response extends Stamps {
  title: string;
  description: string | null;
  status: ${Name}Status;
  amount: number;
  settings: ${Name}Settings;
}

export interface ${Name}Import {
  source: string;
  rows: { title: string; amount: number }[];
}

export type ${Name}Action =
  | { kind: 'rename'; title: string }
  | { kind: 'charge'; amount: number; reason?: string }
  | { kind: 'close'; at: Date };
`;
}

export function schemas({ Name }) {
  return `import { z } from 'zod';

export const ${Name}ImportSchema = z.object({
  source: z.string().trim().min(1),
  rows: z.array(z.object({ title: z.string().max(120), amount: z.number().int().min(0) })).max(500),
});
`;
}
