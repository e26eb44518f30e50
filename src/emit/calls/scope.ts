import type { Callable, Route } from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import type { Target } from '../targets/target.js';

/** What the code of a handler's call needs from the generated function that it stands in. */
export interface CodeScope {
  readonly target: Target;
  /** Whether the output is TypeScript. */
  readonly isTyped: boolean;
  /** The helper that makes a route's handler of a call. */
  handleHelper(): string;
  helper(name: string): string;
  /** The name of the registration's options. */
  options(): string;
  /** An export, or a property of one, as it is. */
  value(callable: Callable): string;
  /** A function or a method, bound to its holder. */
  callable(callable: Callable): string;
  /** The constant that gives the instance of a class for a request. */
  controller(callable: Callable): string;
  validator(contract: Contract): string;
  /** The fields that a route's result is trimmed to, if it is trimmed. */
  allowedFields(route: Route): string | undefined;
  /** Declares a constant once. One that is `eager` may fail, so it is made only where its routes are registered. */
  constant(code: string, wishes: string[], eager?: 'eager'): string;
  /** A name for a local variable that hides none of the file's names, and none in `others`. */
  local(wish: string, others: readonly string[]): string;
}
