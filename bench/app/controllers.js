// A module's controller, with docroute's tags or with tsoa's decorators.

/** The checks and the logging that make a real handler long. */
function workflowStep(Name, name, step) {
  return {
    about: `Moves the ${name} through step ${step} of its workflow, and records who did so.`,
    route: ['post', `{id}/steps/${step}`],
    method: `step${step}`,
    role: 'editor',
    body: `${Name}Action`,
    takesRequest: true,
    result: step % 3 === 0 ? undefined : `${Name}Response`,
    code: `const ${name} = await this.service.get(id);
    if (!${name}.isOpen()) throw new Conflict(\`The ${name} \${id} is archived.\`);
    switch (body.kind) {
      case 'rename':
        ${name}.title = body.title.trim();
        break;
      case 'charge':
        if (body.amount > (${name}.settings.limits?.daily ?? Infinity)) {
          throw new Conflict('The amount is over the daily limit.');
        }
        ${name}.amount += body.amount;
        break;
      case 'close':
        ${name}.keywords = ${name}.keywords.filter((keyword) => keyword !== 'open');
        break;
    }
    logger.info('${name} step ${step}', {
      id,
      kind: body.kind,
      from: req.ip,
      channels: ${name}.settings.channels.map((channel) => channel.toUpperCase()),
    });
    await ${name}.save();
    return ${Name}Service.toResponse(${name});`,
  };
}

/** A module has the first few of these. A handler without a `result` leaves it to be inferred. */
function handlersOf({ Name, name, index, routes }) {
  const respond = (call) => `return ${Name}Service.toResponse(await this.service.${call});`;
  const usual = [
    {
      about: `Lists each ${name} whose title matches, a page at a time.`,
      route: ['get', 'list'],
      method: 'list',
      query: ['page?: number', 'search?: string'],
      result: `Page<${Name}Response>`,
      code: 'return this.service.page(page ?? 0, search);',
    },
    {
      about: `Shows one ${name}.`,
      route: ['get', '{id}'],
      method: 'show',
      ...[
        { result: `${Name}Response`, code: respond('get(id)') },
        { result: Name, code: 'return this.service.get(id);' },
        { code: respond('get(id)') },
      ][index % 3],
    },
    {
      about: `Adds one ${name}, as a draft.`,
      route: ['post', ''],
      method: 'create',
      role: 'editor',
      body: `New${Name}`,
      result: `${Name}Response`,
      code: respond('create(body)'),
    },
    {
      about: `Changes some fields of the ${name}.`,
      route: ['patch', '{id}'],
      method: 'change',
      role: 'editor',
      body: `${Name}Changes`,
      result: `${Name}Response`,
      code: respond('change(id, body)'),
    },
    {
      about: `Removes the ${name} for good.`,
      route: ['delete', '{id}'],
      method: 'remove',
      role: 'admin',
      result: 'void',
      code: 'await (await this.service.get(id)).remove();',
    },
    {
      about: 'Sums up the amounts since a date.',
      route: ['get', 'reports/totals'],
      method: 'totals',
      query: ['since: Date'],
      code: 'return this.service.report0(since);',
    },
    {
      about: 'Adds many at once, from another system.',
      route: ['post', 'imports'],
      method: 'importRows',
      role: 'admin',
      body: `${Name}Import`,
      schema: `${Name}ImportSchema`,
      code: `const rows = await this.service.repository.save(this.service.repository.create(body.rows));
    return { source: body.source, ids: rows.map((row) => row.id) };`,
    },
  ];
  return Array.from({ length: routes }, (_, at) => usual[at] ?? workflowStep(Name, name, at - 6));
}

function tagsOf({ route: [verb, path], role, schema, query }) {
  return [
    `@${verb} /${path}`,
    role && `@middleware role('${role}')`,
    schema && `@validate(body=${schema})`,
    query && `@fromQuery(${query.map((parameter) => /\w+/.exec(parameter)[0]).join(', ')})`,
  ];
}

function decoratorsOf({ route: [verb, path], role, schema }) {
  return [
    `@${verb[0].toUpperCase()}${verb.slice(1)}('${path}')`,
    role && `@Middlewares(role('${role}'))`,
    schema && `@Middlewares(parseBody(${schema}))`,
  ];
}

const linesOf = (start, lines) => lines.flatMap((line) => (line ? start + line : [])).join('');

function methodOf(handler, isTsoa) {
  const { about, route, method, query = [], body, takesRequest, result, code } = handler;
  const parameters = [
    ...(route[1].includes('{id}') ? [['Path', 'id: number']] : []),
    ...(body ? [['Body', `body: ${body}`]] : []),
    ...(takesRequest ? [['Request', 'req: ExpressRequest']] : []),
    ...query.map((parameter) => ['Query', parameter]),
  ].map(([decorator, parameter]) => (isTsoa ? `@${decorator}() ${parameter}` : parameter));
  return `
  /**
   * ${about}${isTsoa ? '' : `\n   *${linesOf('\n   * ', tagsOf(handler))}`}
   */${isTsoa ? linesOf('\n  ', decoratorsOf(handler)) : ''}
  async ${method}(${parameters.join(', ')})${result ? `: Promise<${result}>` : ''} {
    ${code}
  }
`;
}

const TSOA_IMPORTS = `import { Body, Delete, Get, Middlewares, Patch, Path, Post, Query, Request, Route, Security, Tags } from 'tsoa';
import { parseBody, role } from '../../middleware/guards';
`;

export function controller(module, isTsoa) {
  const { Name, name } = module;
  const head = isTsoa
    ? `@Route('${name}')\n@Tags('${Name}')\n@Security('auth')`
    : `/**\n * @group /${name}\n * @tag ${Name}\n * @middleware auth\n */`;
  const methods = handlersOf(module).map((handler) => methodOf(handler, isTsoa));
  return `import type { Request as ExpressRequest } from 'express';
${isTsoa ? TSOA_IMPORTS : ''}import { Conflict, logger } from '../../shared/support';
import type { Page } from '../../shared/types';
import type { ${Name}Action, ${Name}Changes, ${Name}Import, ${Name}Response, New${Name} } from './${name}.dto';
import { ${Name} } from './${name}.entity';
import { ${Name}ImportSchema } from './${name}.schemas';
import { ${Name}Service } from './${name}.service';

${head}
export class ${Name}Controller {
  private readonly service = new ${Name}Service();
${methods.join('')}}
`;
}
