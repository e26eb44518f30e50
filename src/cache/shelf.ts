/**
 * Values for one run, each under text that stands for all that it is made from. What the run before made
 * from the same is taken over, and what this run does not ask for is dropped.
 */
export class Shelf<Value extends object> {
  readonly values = new Map<string, Value>();
  /** It has a value that the run before did not. */
  hasNews = false;

  constructor(
    readonly context: string,
    private readonly before: ReadonlyMap<string, Value> = new Map(),
  ) {}

  get(inputs: string, make: () => Value): Value {
    let value = this.before.get(inputs) ?? this.values.get(inputs);
    if (!value) [value, this.hasNews] = [make(), true];
    this.values.set(inputs, value);
    return value;
  }

  /** The shelf for the next run. Nothing is taken over into another context. */
  next(context: string): Shelf<Value> {
    const next = new Shelf(context, context === this.context ? this.values : undefined);
    next.hasNews = this.hasNews;
    return next;
  }
}
