import { bodyTypesIn } from '../../model/frameworks/index.js';
import { objectNamed } from '../../model/frameworks/objects.js';
import { valueOf, type ScopedRoute } from '../../model/layer.js';
import { providersIn, takesResponse } from '../../model/listing.js';
import type { HandlerNotes } from '../../model/results/handler-notes.js';
import type { Route } from '../../model/route.js';
import type { Doc } from '../../model/source.js';
import type { TypeRequest } from '../../model/types/request.js';
import { definitionOf, functionOf } from '../../symbols/definitions.js';
import type { Version } from '../../symbols/lineage.js';
import { isTypeScript } from '../../text/words.js';
import { addNotes, splitComment, type CommentTag } from '../../types/comments/field-comment.js';
import type { Context } from '../context.js';
import type { CommentReadings } from '../layers/comment-readings.js';
import type { DraftedController } from '../layers/drafting.js';
import type { DraftedHandler } from '../layers/handlers.js';
import { holderOf, typedParameters } from '../wiring/calls/parameter-types.js';
import type { MiddlewareResolver } from '../wiring/middleware.js';
import { Guards } from './guards.js';
import { answersOf, othersOf, refusalsOf } from './other-functions.js';
import {
  awaited,
  readParameterTags,
  readResponse,
  readReturns,
  typeInComment,
} from './response-tags.js';
import { uploadCallOf } from './upload-middleware.js';

const CONTEXT_TYPES = bodyTypesIn('context argument');
/** Without type arguments, these say nothing of the body. */
const RESPONSE_TYPES = [...bodyTypesIn('response argument'), ...bodyTypesIn('response field')];

function resultOf({ file, member }: Version, holder?: TypeRequest['holder']): TypeRequest {
  const { line, column, resultType } = member;
  const written = resultType === undefined ? undefined : awaited(resultType);
  return { file, line, column, of: 'result', written, holder };
}

/** The body's type in the text of a context's type: `User` in `RouterContext<State, Extra, User>`. */
function bodyInContext(declared: string): string | undefined {
  const [, name = '', list = ''] = /^(?:\w+\.)?(\w+)<(.*)>$/s.exec(declared) ?? [];
  const at = CONTEXT_TYPES.find(({ types }) => types.includes(name))?.index;
  if (at === undefined) return undefined;
  const commas = [-1];
  let depth = 0;
  for (const { 0: token, index } of list.matchAll(/[<{([,})\]]|(?<!=)>/g)) {
    if (token !== ',') depth += '<{(['.includes(token) ? 1 : -1;
    else if (depth === 0) commas.push(index);
  }
  return commas[at] === undefined ? undefined : list.slice(commas[at] + 1, commas[at + 1]);
}

function tagsIn(docs: readonly Doc[]): (CommentTag & { doc: Doc })[] {
  return docs.flatMap((doc) =>
    doc.style || !/@(?:param|arg|return|example)/.test(doc.text)
      ? []
      : splitComment(` ${doc.text}`).tags.map((tag) => ({ ...tag, doc })),
  );
}

function parameterNotes({ member }: Version, tags: CommentTag[]): HandlerNotes['parameters'] {
  return (member.parameters ?? [])
    .flatMap((parameter) => parameter.keys ?? parameter)
    .map(({ name, comment, initial }) => {
      const notes = { name, default: initial };
      const own = comment === undefined ? undefined : splitComment(comment);
      if (own) addNotes(notes, own.prose, own.tags);
      readParameterTags(name, tags, notes);
      return notes;
    });
}

/**
 * Gives each route its `HandlerNotes`, for the document and `trimResults`. Types are only requested
 * here, and read later.
 */
export class NotesReader {
  readonly #guards: Guards;

  constructor(
    middleware: MiddlewareResolver,
    private readonly readings: CommentReadings,
    private readonly context: Context,
  ) {
    this.#guards = new Guards(middleware, readings, context);
  }

  /** Call it after `Calls.attach`, since the notes depend on how the handler is called. */
  attach(made: readonly ScopedRoute[], source: DraftedController, drafted: DraftedHandler): void {
    const { sources, settings } = this.context;
    const current = definitionOf(drafted.current, sources);
    const handler = { ...drafted, current };
    const { file, member } = current;
    const place = { file, line: member.line, column: member.column };
    const sets = [...drafted.history];
    if (current !== drafted.current) sets.unshift({ file, name: member.name, docs: member.docs });
    // The tags of an overriding method come before those of its parents.
    const tags = sets
      .toReversed()
      .flatMap((set) => tagsIn(set.docs).map((tag) => ({ ...tag, file: set.file })));
    const returned = tags.find(({ name }) => /^returns?$/.test(name));
    const returns =
      returned &&
      readReturns(returned.text, {
        file: returned.file,
        line: returned.doc.line + returned.doc.text.slice(0, returned.at).split('\n').length - 1,
        column: 1,
      });
    const prose = this.readings.prose(drafted.history, 'function');
    const parameters = parameterNotes(current, tags);
    const result = resultOf(current, holderOf(handler));
    const takesContext = objectNamed(member.parameters?.[0]?.name ?? '') === 'context';
    const origin = { file: source.controller.file, source };

    for (const { route, scope } of made) {
      const answers = senderOf(route);
      const others = othersOf(route).map((each) => answersOf(each, this.readings, sources));
      const providers = providersIn(route).flatMap(
        (each) => functionOf(each.provider, sources) ?? [],
      );
      const isInjected = (name: string): boolean =>
        !!scope.arguments?.some(({ key, value }) => key === name && value.from === 'service');
      const transform = route.call?.transform && functionOf(route.call.transform, sources);
      const transformer = transform && definitionOf(transform, sources);
      const own = scope.responses?.flatMap((edit) => readResponse(edit.value, edit.place) ?? []);
      route.notes = {
        place,
        hidden: !!valueOf(scope.hidden) && !settings.ignoreTags.includes('hidden'),
        prose,
        parameters: [
          ...parameters.filter(({ name }) => !isInjected(name)),
          ...providers.flatMap((each) => parameterNotes(each, tagsIn(each.member.docs))),
        ],
        answers,
        // A Hono handler responds by `return c.json(user)`, so its result type describes the body.
        result: answers !== 'itself' || (takesContext && isTypeScript(file)) ? result : undefined,
        sent: answers === 'by result' ? undefined : this.#sentBy(handler),
        returns,
        responses: settings.ignoreTags.includes('response')
          ? []
          : [...others.flatMap((each) => each.responses), ...(own ?? [])],
        refusals: [...refusalsOf(current, sources), ...others.flatMap((each) => each.refusals)],
        transform: route.call?.transform && {
          result: transformer && resultOf(transformer),
          takes: transformer?.member.parameters?.[0]?.type,
        },
        guards: this.#guards.of(route, origin),
        upload: uploadCallOf(route.middleware, sources),
      };
    }
  }

  /** The type of the parameter through which a handler answers, where that may say what it sends. */
  #sentBy(handler: DraftedHandler): TypeRequest | undefined {
    const parameters = typedParameters(handler, this.context.sources);
    for (const [index, parameter] of parameters.entries()) {
      const { name, declared = '', typedBy } = parameter;
      const body = bodyInContext(declared);
      if (body !== undefined) return typeInComment(body, parameter.request());
      const named = objectNamed(name);
      const isResponse = named ? named === 'response' : index === 1 || /^\S*Re\w+</.test(declared);
      const isBare = RESPONSE_TYPES.some(({ type }) => type === declared.replace(/^\w+\./, ''));
      if (isResponse && typedBy && !isBare) return parameter.request();
    }
    return undefined;
  }
}

function senderOf({ call }: Route): HandlerNotes['answers'] {
  if (!call) return 'itself';
  if (call.sends) return call.sends === 'always' ? 'by result' : 'either way';
  return takesResponse(call.arguments) ? 'itself' : 'by result';
}
