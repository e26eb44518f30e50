import type { Route } from '../model/route.js';
import { inputsOf, type Context } from './context.js';
import type { Endpoint } from './operation-ids.js';
import { parametersOf } from './parameter.js';
import { requestBodyOf } from './request-body.js';
import { responsesOf } from './responses.js';
import type { Json } from './schemas/components.js';
import type { Security } from './security.js';
import { serversOf } from './server.js';

/** OpenAPI ignores parameters for these headers, which follow from an operation's content and security. */
const RESERVED: unknown[] = ['accept', 'content-type', 'authorization'];

function headerOf({ name, in: where }: Json): string | undefined {
  return where === 'header' ? String(name).toLowerCase() : undefined;
}

/** Writes Operation Objects. It collects their tags. */
export class Operations {
  /** The description of each tag, from the first controller that has one and stands under no other tag. */
  readonly #tags = new Map<string, string | undefined>();

  constructor(
    private readonly security: Security,
    private readonly context: Context,
  ) {}

  /** The Tag Objects of the operations so far. */
  get tags(): Json[] {
    return [...this.#tags.keys()]
      .sort()
      .map((name) => ({ name, description: this.#tags.get(name) }));
  }

  /** `pathNames` are those that the path has for its parameters. */
  of({ form, method }: Endpoint, operationId: string, pathNames: string[]): Json {
    const { route } = form;
    const { context, security } = this;
    const inputs = inputsOf(route);
    const read = parametersOf(form, pathNames, inputs, context).filter(
      (parameter) => !security.covers(route, parameter),
    );
    const parameters = read.filter((parameter) => !RESERVED.includes(headerOf(parameter)));
    const credential = read.find((parameter) => headerOf(parameter) === 'authorization');
    const summary = route.summary ?? route.description;
    const description = descriptionOf(route);
    return {
      operationId,
      summary,
      description: description === summary ? undefined : description,
      tags: this.#tagsOf(route),
      deprecated: route.deprecated || undefined,
      servers: serversOf(route),
      security: security.requirementsOf(route, credential),
      parameters: parameters.length > 0 ? parameters : undefined,
      requestBody: requestBodyOf(route, method, inputs, context),
      responses: responsesOf(route, method, inputs, context),
    };
  }

  #tagsOf({ meta, controller }: Route): string[] {
    const tags =
      meta?.tags === undefined
        ? [controller.name.replace(/(?<=.)[.-]?[cC]ontroller$/, '')]
        : [meta.tags].flat().filter((tag) => typeof tag === 'string');
    const description = tags.length === 1 ? controller.description : undefined;
    for (const tag of tags) this.#tags.set(tag, this.#tags.get(tag) ?? description);
    return tags;
  }
}

/** All the prose of a comment, where the route is described by its first sentence and there is more. */
function descriptionOf({ description, notes }: Route): string | undefined {
  const prose = notes!.prose ?? '';
  const line = prose.replaceAll('\n', ' ');
  return description !== undefined && line !== description && line.startsWith(description)
    ? prose
    : description;
}
