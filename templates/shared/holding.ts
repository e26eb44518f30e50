/**
 * What route files get for the app. The methods in `held` only take note, so that the app gets no route unless every
 * controller can be built. Where a template uses anything else of the app, `release` first hands over what is held.
 */
export function holding<App extends object>(app: App, held: Record<string, unknown>, release: () => void): App {
  return new Proxy(app, {
    get(_, name): unknown {
      if (Object.prototype.hasOwnProperty.call(held, name)) return held[name as string];
      release();
      return Reflect.get(app, name);
    },
  });
}
