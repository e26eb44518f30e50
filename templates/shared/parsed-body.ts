export function hasBody(headers: Record<string, unknown>): boolean {
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

/** The body as a parser left it; undefined if the request has none. */
export function parsedBody(body: unknown, headers: Record<string, unknown>, parser: string | undefined): unknown {
  const wasSent = hasBody(headers);
  if (wasSent && parser !== undefined) {
    const message = `This route reads the request body, but no body parser has run. Add ${parser} before the routes.`;
    throw Object.assign(new Error(message), { expose: true });
  }
  return !wasSent && typeof body === 'object' && Object.keys(body ?? {}).length === 0 ? undefined : body;
}
