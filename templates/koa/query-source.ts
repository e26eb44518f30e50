import type { Incoming } from './framework.js';

/** The framework leaves keys such as `filter[name]` whole. */
export const asSent: (query: unknown, request: Incoming) => unknown = (query) => query;
