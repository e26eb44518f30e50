import type { Form, Route } from '../model/route.js';
import { numbered } from '../text/words.js';
import { inputsOf, type Context } from './context.js';
import { parametersOf } from './parameter.js';
import { requestBodyOf } from './request-body.js';
import { responsesOf } from './responses.js';
import type { Json } from './schemas/components.js';
import type { Security } from './security.js';
import { serversOf } from './server.js';

/** Writes Operation Objects. It keeps their ids unique, and collects their tags. */
export class Operations {
  readonly #ids = new Set<string>();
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
  of(form: Form, method: string, pathNames: string[]): Json {
    const { route } = form;
    const { context, security } = this;
    const inputs = inputsOf(route);
    const parameters = parametersOf(form, pathNames, inputs, context).filter(
      (parameter) => !security.covers(route, parameter),
    );
    const summary = route.summary ?? route.description;
    const description = descriptionOf(route);
    return {
      operationId: this.#idOf(route, method),
      summary,
      description: description === summary ? undefined : description,
      tags: this.#tagsOf(route),
      deprecated: route.deprecated || undefined,
      servers: serversOf(route),
      security: security.requirementsOf(route),
      parameters: parameters.length > 0 ? parameters : undefined,
      requestBody: requestBodyOf(route, method, inputs, context),
      responses: responsesOf(route, method, inputs, context),
    };
  }

  #idOf({ name, action, methods }: Route, method: string): string {
    const base = `${name ?? action}${method === methods[0] ? '' : `.${method.toLowerCase()}`}`;
    const id = this.#ids.has(base) ? numbered(`${base}.`, (each) => !this.#ids.has(each)) : base;
    this.#ids.add(id);
    return id;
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
