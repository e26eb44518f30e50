export interface CurrentRoute {
  name?: string;
  /** As declared, such as `/users/{id}`. */
  path: string;
  methods: string[];
  action: string;
  /** What `@meta`, `@flag` and `@tag` say. */
  meta: Record<string, unknown>;
}

/** The route that is answering a request. Pass it the first argument of a middleware or handler. */
export function currentRoute(request: object): CurrentRoute | undefined {
  return Reflect.get(request, Symbol.for('docroute.currentRoute')) as CurrentRoute | undefined;
}
