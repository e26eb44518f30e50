import { remember } from '../base/collections.js';
import type { InputError } from '../base/errors.js';
import type { Sources } from '../model/source.js';
import type { TypeAnswer, TypeRequest } from '../model/types/request.js';
import { hasUnresolved } from '../model/types/walk.js';
import { CheckedTypes, type CheckerHost, type StoredPrograms } from './checker/checked-types.js';
import { WrittenTypes } from './written/written-types.js';

/** A request, and the controller that it is made for, whose tsconfig.json applies. */
export interface Question {
  request: TypeRequest;
  controller: string;
}

/** What some questions came to, in their order. */
export interface Answered {
  answers: (TypeAnswer | undefined)[];
  /** The checker is missing, or has died. Otherwise only a type behind a syntax error has no answer. */
  failure?: InputError;
}

/**
 * Reads declared types into the graph: from their syntax where that is enough, and else through the
 * checker. One reader serves all the runs of a watch. It costs nothing until it is asked.
 */
export class TypeReader {
  readonly checked: CheckedTypes;
  #sources!: Pick<Sources, 'read'>;
  #written!: WrittenTypes;
  /** Whether each of this run's named types has a name that was not found. Many answers share one. */
  #unresolved = new Map<object, boolean>();

  /** `stored` has the checker's answers from an earlier process. */
  constructor(root: string, stored?: StoredPrograms) {
    this.checked = new CheckedTypes(root, stored);
  }

  /** Starts a run. The checker's `host` needs no tracked sources, since a program's hash covers what it reads. */
  begin(sources: Pick<Sources, 'read' | 'resolve'>, host: CheckerHost): void {
    this.#sources = sources;
    this.#unresolved = new Map();
    this.#written = new WrittenTypes(sources);
    this.checked.begin(host);
  }

  /** The answer, if it is at hand. If it is not, the checker starts to load while the caller goes on. */
  peek({ request, controller }: Question): TypeAnswer | undefined {
    const { written, file } = request;
    return (
      (written === undefined ? undefined : this.#written.answer(written, file)) ??
      this.checked.want(request, controller)
    );
  }

  async answers(questions: readonly Question[]): Promise<Answered> {
    const known = questions.map((question) => this.peek(question));
    const failure = known.includes(undefined) ? await this.checked.settle() : undefined;
    const answers = questions.map((question, at) => {
      const answer = known[at] ?? this.peek(question);
      return answer && this.#restsOnSyntaxError(answer, question) ? undefined : answer;
    });
    return { answers, failure };
  }

  /**
   * The checker reads past a syntax error, and then misses what the file declares. So where a name was not
   * found, the files behind it are parsed, which reports such an error in its own place.
   */
  #restsOnSyntaxError(answer: TypeAnswer, { request, controller }: Question): boolean {
    const lacksName = [answer, ...answer.named].some((each) =>
      remember(this.#unresolved, each, () => hasUnresolved(each.type)),
    );
    if (!lacksName) return false;
    return this.checked
      .sourcesBehind(request.file, controller)
      .flatMap((file) => this.#sources.read(file).problems)
      .some(({ code }) => code === 'syntax');
  }
}
