import type { Answer, RequestPart } from '../exchange.js';

export interface Fault {
  in: RequestPart;
  name: string;
  message: string;
}

/** A request that cannot be served as it stands. */
export class Refusal extends Error {
  readonly status: 400 | 404 | 422;
  readonly faults: Fault[];

  constructor(status: Refusal['status'], faults: Fault[]) {
    super(faults.map(({ name, message }) => `${name}: ${message}`).join('; '));
    this.status = status;
    this.faults = faults;
  }

  /** As problem details (RFC 9457). */
  toAnswer(): Answer {
    const { status, message: detail, faults: errors } = this;
    const title = { 400: 'Bad Request', 404: 'Not Found', 422: 'Unprocessable Content' }[status];
    const value = JSON.stringify({ type: 'about:blank', title, status, detail, errors });
    return { status, value, type: 'application/problem+json' };
  }
}
