/** Throw it to answer with a problem document (RFC 9457), which also gets the fields of `extra`. */
export class HttpError extends Error {
  readonly status: number;
  readonly extra: Readonly<Record<string, unknown>>;

  constructor(status: number, detail: string, extra: object = {}) {
    super(detail);
    if (!(Number.isInteger(status) && status >= 400 && status < 600))
      throw new RangeError(`${status} is not the status of an error.`);
    this.name = 'HttpError';
    this.status = status;
    this.extra = { ...extra };
    Object.defineProperty(this, Symbol.for('docroute.HttpError'), { value: true });
  }
}
