import type { Route } from '../../../model/route.js';
import type { Context } from '../../context.js';
import type { DraftedController } from '../../layers/drafting.js';
import { checkControllerCalls } from './base-class.js';
import { checkDecorators } from './decorators.js';
import { checkDtoFields } from './dto-fields.js';
import { checkMethodNames } from './method-names.js';

/** Reports code in a tagged controller that had an effect under another router, and has none here. */
export function checkLeftovers(
  source: DraftedController,
  routes: readonly Route[],
  context: Context,
): void {
  checkDecorators(source, routes, context);
  checkControllerCalls(source, routes, context);
  checkDtoFields(source, routes, context);
  checkMethodNames(source, routes, context);
}
