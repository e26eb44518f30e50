import type { Answer, RequestPart } from '../exchange.js';
import { problemText } from '../failures/problems.js';

export interface Fault {
  in: RequestPart | 'cookies';
  name: string;
  message: string;
}

/** A request that cannot be served as it stands. */
export class Refusal extends Error {
  readonly status: 400 | 404 | 413 | 422;
  readonly faults: Fault[];

  constructor(status: Refusal['status'], faults: Fault[]) {
    super(faults.map(({ name, message }) => `${name}: ${message}`).join('; '));
    this.status = status;
    this.faults = faults;
  }

  /** As problem details (RFC 9457). */
  toAnswer(): Answer {
    const { status, message, faults } = this;
    const value = problemText(status, message, { errors: faults });
    return { status, value, type: 'application/problem+json' };
  }
}
