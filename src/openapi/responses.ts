import { remember } from '../base/collections.js';
import { INSTALL_ITS_PACKAGE } from '../base/runtime.js';
import { takesUpload } from '../model/listing.js';
import type { Place } from '../model/problem.js';
import { resultsByStatus, type StatusResult } from '../model/results/by-status.js';
import type { ResponseNote } from '../model/results/handler-notes.js';
import { outcomesOf, type HandlerOutcome } from '../model/results/outcomes.js';
import type { Route } from '../model/route.js';
import type { OpaqueNode, TypeNode } from '../model/types/graph.js';
import { childrenOf } from '../model/types/walk.js';
import { originIn, typeOf, type Context, type Inputs } from './context.js';
import type { Json } from './schemas/components.js';
import { PROBLEM_TYPE, problemSchema } from './schemas/problems.js';
import { TypeSchemas } from './schemas/type-schema.js';
import { StatusResponse } from './status-response.js';

/** The named types in which nothing is unresolved. Entities lead to each other, so most results share them. */
const resolvedIds = new WeakMap<Context, Set<string>>();

/** The first part of a type that is unresolved. */
function unresolvedIn(root: TypeNode, context: Context): OpaqueNode | undefined {
  const resolved = remember(resolvedIds, context, () => new Set());
  const nodes = [root];
  const seen = new Set<string>();
  for (const node of nodes) {
    if (node.kind === 'opaque' && node.reason === 'unresolved') return node;
    if (node.kind === 'ref' && !seen.has(node.id) && !resolved.has(node.id)) {
      seen.add(node.id);
      nodes.push(context.results.json.get(node.id).type);
    } else if (node.kind !== 'opaque') for (const [, child] of childrenOf(node)) nodes.push(child);
  }
  for (const id of seen) resolved.add(id);
  return undefined;
}

/** The Responses Object of one operation. */
class Responses {
  readonly #byStatus = new Map<string, StatusResponse>();
  readonly #sent: Map<string, StatusResult>;
  readonly #schemas: TypeSchemas;
  /** The responses that a `@response` tag has described. */
  readonly #tagged = new Set<StatusResponse>();

  constructor(
    private readonly route: Route,
    private readonly context: Context,
  ) {
    const { components, results } = context;
    this.#sent = resultsByStatus(route, results);
    this.#schemas = new TypeSchemas(components, { graph: results.json, isResult: true });
  }

  at(status: string | number): StatusResponse {
    return remember(this.#byStatus, String(status), () => new StatusResponse(String(status)));
  }

  /**
   * Converts types to their JSON form, and reports at `level` those that cannot be resolved. Result
   * types get only a note, since released projects have such types.
   */
  #asJson(what: string, place: Place, level: 'warn' | 'note'): (type: TypeNode) => TypeNode {
    const { results, problems } = this.context;
    return (declared) => {
      const type = results.json.of(declared);
      const unresolved = unresolvedIn(type, this.context);
      if (unresolved) {
        problems[level](
          'unresolved-type',
          place,
          `${what} has ${unresolved.name ? `the type ${unresolved.name}, which` : 'a type that'} cannot be found, so the document leaves it open.`,
          `Import or declare it in this file, and ${INSTALL_ITS_PACKAGE}`,
        );
      }
      return type;
    };
  }

  addResults(): void {
    const { route, context } = this;
    const { place, returns, responses } = route.notes!;
    const asJson = this.#asJson(`The result of ${route.action}`, place, 'note');
    if (returns?.type)
      this.#asJson('@returns', returns.place, 'note')(context.results.typeOf(returns.type));
    const isTold = responses.some(({ status, isBorrowed }) => !isBorrowed && /^[23]/.test(status!));
    const all = [...this.#sent].flatMap(([status, { returned }]) =>
      returned.map((outcome) => ({ status, outcome })),
    );
    const isUntold = ({ kind, status }: HandlerOutcome): boolean =>
      kind === 'response' && status === undefined;
    const hasSuccess = all.some(({ status, outcome }) => status[0] === '2' && !isUntold(outcome));
    for (const { status, outcome } of all) {
      if (isUntold(outcome)) {
        if (isTold) continue;
        this.at('default').isOpen = true;
        // Where a success response is known, an unknown response is most likely an error, and stays
        // under `default`.
        if (hasSuccess) continue;
      }
      const response = this.at(status);
      const isDescribed = status.startsWith('2') && outcome.kind !== 'empty';
      response.add(outcome, asJson, isDescribed ? returns?.mediaType : undefined);
      if (isDescribed) response.description ??= returns?.description;
    }
    if (this.#byStatus.size === 0 && responses.length === 0) this.at('default');
  }

  /**
   * Adds a `@response` tag. One on the handler itself replaces what the result type says for that
   * status.
   */
  addTag(note: ResponseNote): void {
    const { results, components } = this.context;
    const { type, mediaType, example, description, isBorrowed, place } = note;
    const response = this.at(note.status!);
    const isSent = response.content.size > 0 && !response.content.has(PROBLEM_TYPE);
    // A handler without `res` or a context can send an error only by throwing, which gives a
    // problem document.
    const isThrown =
      /^[45d]/.test(response.status) &&
      mediaType === undefined &&
      (response.content.has(PROBLEM_TYPE) ||
        (!isBorrowed && !isSent && this.route.notes!.answers === 'by result'));
    const replaces = !isBorrowed && !this.#tagged.has(response);
    const problem = (): Json => problemSchema('HttpProblem', components);
    response.description = description ?? response.description;

    if (type) {
      if (replaces) response.content.clear();
      const asJson = this.#asJson('@response', place, 'warn');
      const outcomes = isBorrowed
        ? outcomesOf(results.typeOf(type), results.graph)
        : this.#sent.get(response.status)!.tagged.get(note)!;
      for (const outcome of outcomes) {
        response.add(outcome, asJson, mediaType);
        if (!isThrown || outcome.kind !== 'json') continue;
        const extra = this.#schemas.of(asJson(outcome.type), originIn(this.route, response.status));
        response.under(PROBLEM_TYPE).schemas.push({ allOf: [problem(), extra] });
      }
    } else if (example !== undefined)
      response.under(mediaType ?? 'application/json').example = example;
    else if (mediaType !== undefined) {
      const [known] = response.content.values();
      if (replaces) response.content.clear();
      response.content.set(mediaType, known ?? response.under(mediaType));
    } else if (isThrown) response.under(PROBLEM_TYPE).schemas.push(problem());
    else if (isBorrowed || (!isSent && this.#answersItself)) response.isOpen = true;
    this.#tagged.add(response);
  }

  /**
   * Whether the handler may respond through its framework, with a body that its types do not
   * describe.
   */
  get #answersItself(): boolean {
    return [...this.#sent.values()].some(({ returned }) =>
      returned.some(({ kind, isOwn }) => isOwn ?? kind === 'response'),
    );
  }

  /**
   * Adds an `HttpError` that the route may throw. One whose status is not known goes under
   * `default`.
   */
  addHttpError(status: number | undefined, detail: string | undefined): void {
    const response = this.at(
      status !== undefined && status >= 400 && status < 600 ? status : 'default',
    );
    if (status !== undefined) response.description ??= detail || undefined;
    response
      .under(PROBLEM_TYPE)
      .schemas.push(problemSchema('HttpProblem', this.context.components));
  }

  /** Adds an error response that the generated code sends, such as the 400 for an invalid body. */
  addRefusal(status: number, description: string): void {
    const response = this.at(status);
    response.description ??= description;
    response
      .under(PROBLEM_TYPE)
      .schemas.unshift(problemSchema('ProblemDetails', this.context.components));
  }

  write(method: string): Json {
    const { route } = this;
    const through = route.call?.transform;
    const entries = [...this.#byStatus].map(([status, response]) => {
      const part = `${through?.member ?? through?.import.name ?? ''} ${status === '200' ? 'result' : status}`;
      return [status, response.write(method, this.#schemas, originIn(route, part))];
    });
    return Object.fromEntries(entries) as Json;
  }
}

export function responsesOf(route: Route, method: string, inputs: Inputs, context: Context): Json {
  const { values, models } = inputs;
  const { responses: tags, refusals, guards } = route.notes!;
  const responses = new Responses(route, context);
  responses.addResults();
  for (const { status, detail } of refusals) responses.addHttpError(status, detail);
  // The handler's own tags are added first, since they replace earlier content. Their descriptions
  // are set last, so that they win.
  const own = tags.filter(({ isBorrowed }) => !isBorrowed);
  for (const note of [...own, ...tags.filter(({ isBorrowed }) => isBorrowed)])
    responses.addTag(note);
  for (const { status, description } of own)
    if (description) responses.at(status!).description = description;
  const isTold = own.some(({ status, type, mediaType }) => status === '401' && (type ?? mediaType));
  for (const { isSilent } of guards) responses.at(401).isOpen ||= isSilent && !isTold;

  const isConverted = models.some((model) => {
    const { kind, constraints } = typeOf(model);
    return constraints ?? (kind !== 'string' && kind !== 'unknown');
  });
  if (values.length > 0 || isConverted || route.validate?.body)
    responses.addRefusal(400, 'A value is missing or has the wrong type');
  if (models.length > 0) responses.addRefusal(404, 'Nothing was found');
  if (takesUpload(route)) responses.addRefusal(413, 'The upload is too large');
  if (route.validate) responses.addRefusal(422, 'Validation failed');
  return responses.write(method);
}
