import type { ModelArgument, Route, ValueArgument } from '../../model/route.js';
import type { ParameterSignature } from '../../model/types/contract.js';
import type { Question } from '../../types/type-reader.js';

/** An argument whose type is still to be read. */
export interface OpenArgument extends Question {
  route: Route;
  argument: (ValueArgument | ModelArgument) & { signature: ParameterSignature };
}
