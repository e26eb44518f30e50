import { HTTP_METHODS } from '../model/methods.js';

const HAS_A_FIELD = [...HTTP_METHODS, 'TRACE'];

/** A path's operations. Those that OpenAPI 3.1 has no field for stand in an extension, by method. */
export function pathItem<Operation>(
  operations: [method: string, operation: Operation][],
): Record<string, Operation | Record<string, Operation>> {
  const others = operations.filter(([method]) => !HAS_A_FIELD.includes(method));
  return {
    ...Object.fromEntries(
      operations
        .filter((entry) => !others.includes(entry))
        .map(([method, operation]) => [method.toLowerCase(), operation]),
    ),
    ...(others.length > 0 && { 'x-oai-additionalOperations': Object.fromEntries(others) }),
  };
}
