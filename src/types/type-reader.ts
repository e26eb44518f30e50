import type { InputError } from '../base/errors.js';
import type { Sources } from '../model/source.js';
import type { TypeAnswer, TypeRequest } from '../model/types/request.js';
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
  /** Why some have none: the checker is missing, or has died. */
  failure?: InputError;
}

/**
 * Reads declared types into the graph: from their syntax where that is enough, and else through the
 * checker. One reader serves all the runs of a watch. It costs nothing until it is asked.
 */
export class TypeReader {
  readonly checked: CheckedTypes;
  #written!: WrittenTypes;

  /** `stored` has the checker's answers from an earlier process. */
  constructor(root: string, stored?: StoredPrograms) {
    this.checked = new CheckedTypes(root, stored);
  }

  /** Starts a run. The checker's `host` needs no tracked sources, since a program's hash covers what it reads. */
  begin(sources: Pick<Sources, 'read' | 'resolve'>, host: CheckerHost): void {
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
    if (!known.includes(undefined)) return { answers: known };
    const failure = await this.checked.settle();
    return { answers: known.map((answer, at) => answer ?? this.peek(questions[at]!)), failure };
  }
}
