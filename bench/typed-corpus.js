// The corpus again, with a model file and four typed bodies for each controller.
import { ACTIONS, project, TSOA_CONFIG } from './corpus.js';

const BODIES = { create: 'NewOrder', update: 'Order', patch: 'OrderPatch', addNote: 'Note' };

/** With `isMapped`, each body holds a mapped type, which docroute reads only through the checker. */
export function model(index, isMapped = false, extra = '') {
  const tags = isMapped ? 'Flags<Tag>' : 'string[]';
  return `${isMapped ? "import type { Flags, Tag } from '../tags.js';\n\n" : ''}export interface Address${index} {
  /** @minLength 1 */
  street: string;
  city: string;
  /** @pattern ^[0-9]{5}$ */
  zip: string;
}

export interface Line${index} {
  sku: string;
  /** @minimum 1 */
  count: number;
  price: number;
  gift?: boolean;
}

/** What a customer sends to place an order. */
export interface NewOrder${index} {
  /** @maxLength 200 */
  customer: string;
  status: 'draft' | 'placed' | 'paid';
  address: Address${index};
  /** @minItems 1 */
  lines: Line${index}[];
  tags?: ${tags};
  due?: Date;${extra}
}

export interface Order${index} extends NewOrder${index} {
  version: number;
}

export type OrderPatch${index} = Partial<NewOrder${index}>;

export interface Note${index} {
  /** @minLength 1 */
  text: string;
  author: string | null;
  tags?: ${tags};
}
`;
}

function controller(index, isTsoa) {
  const methods = ACTIONS.map(([name, verb, path]) => {
    const [id, body] = isTsoa ? ['@Path() id', '@Body() body'] : ['id', 'body'];
    const parameters = [
      ...(path.includes('{id}') ? [`${id}: string`] : []),
      ...(BODIES[name] ? [`${body}: ${BODIES[name]}${index}`] : []),
    ];
    const tag = isTsoa ? '' : `\n   * @${verb} /${path}`;
    const decorator = isTsoa ? `\n  @${verb[0].toUpperCase()}${verb.slice(1)}('${path}')` : '';
    return `
  /**
   * Handles ${name} for resource ${index}.
   *
   * It looks the record up and reports on what it finds.${tag}
   */${decorator}
  async ${name}(${parameters.join(', ')}): Promise<Reply> {
    const key = ${BODIES[name] ? 'JSON.stringify(body)' : path.includes('{id}') ? 'id' : "'all'"};
    const count = this.seen.get(key) ?? 0;
    if (count > 1000) this.seen.clear();
    return { resource: ${index}, action: '${name}', key, count };
  }
`;
  });
  const names = Object.values(BODIES).map((name) => name + index);
  return `${isTsoa ? "import { Body, Delete, Get, Patch, Path, Post, Put, Route } from 'tsoa';\n" : ''}import type { ${names.join(', ')} } from '../models/resource${index}.js';
import type { Reply } from '../reply.js';

${isTsoa ? `@Route('resource${index}')` : `/**\n * @file part${index % 10}\n * @group /resource${index}\n */`}
export class Resource${index}Controller {
  private readonly seen = new Map<string, number>();
${methods.join('')}}
`;
}

/** `tool` is `docroute` or `tsoa`. */
export function typedProject(tool, count, isMapped = false) {
  const models = Array.from({ length: count }, (_, index) => [
    `src/models/resource${index}.ts`,
    model(index, isMapped),
  ]);
  const isTsoa = tool === 'tsoa';
  return project(
    `${tool}-${isMapped ? 'mapped' : 'typed'}-${count}`,
    count,
    (index) => controller(index, isTsoa),
    {
      ...Object.fromEntries(models),
      'src/tags.ts':
        "export type Tag = 'rush' | 'fragile';\nexport type Flags<Name extends string> = { [Key in Name]?: boolean };\n",
      ...(isTsoa && {
        'tsoa.json': { ...TSOA_CONFIG, noImplicitAdditionalProperties: 'silently-remove-extras' },
      }),
    },
  );
}
