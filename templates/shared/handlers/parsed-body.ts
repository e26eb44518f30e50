export function hasBody(headers: Record<string, unknown>): boolean {
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

/** Whether a request's body is a form, whose values are all text. */
export function isForm(headers: unknown): boolean {
  const type = (headers as Record<string, string | undefined> | undefined)?.['content-type'];
  return /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)/i.test(type ?? '');
}

/** Express 4's and Koa's parsers leave `{}` for a body whose content type they do not take. */
export function wasPassedOver(body: unknown, given: unknown): boolean {
  const headers = given as Record<string, string | undefined>;
  return (
    !/json/i.test(headers['content-type'] ?? '') &&
    !isForm(headers) &&
    Number(headers['content-length']) > '{}'.length &&
    (body as object | null)?.constructor === Object &&
    Object.keys(body as object).length === 0
  );
}

/** The body as a parser left it; undefined if the request has none. */
export function parsedBody(
  body: unknown,
  headers: Record<string, unknown>,
  parser: string | undefined,
): unknown {
  const wasSent = hasBody(headers);
  if (wasSent && parser !== undefined) {
    const message = `This route reads the request body, but no body parser has run. Add ${parser} before the routes.`;
    throw Object.assign(new Error(message), { expose: true });
  }
  return !wasSent && typeof body === 'object' && Object.keys(body ?? {}).length === 0
    ? undefined
    : body;
}
