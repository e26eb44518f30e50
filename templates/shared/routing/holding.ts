/**
 * What route files get for the app. The methods in `held` only take note, so that the app gets no
 * route unless every controller can be built. Where a template uses anything else of the app,
 * `release` first hands over what is held, which keeps the order.
 */
export function holding(app: object, held: Map<unknown, unknown>, release: () => void): unknown {
  return new Proxy(app, {
    get(_, name): unknown {
      if (held.has(name)) return held.get(name);
      release();
      return Reflect.get(app, name);
    },
  });
}
