/** The further fields of an `HttpError`; undefined for any other error. */
export const extraOf: ((error: Error) => object | undefined) | undefined = (error) =>
  Symbol.for('docroute.HttpError') in error ? (Reflect.get(error, 'extra') as object) : undefined;
