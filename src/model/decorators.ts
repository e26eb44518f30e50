/** One decorator on a class, a member or a parameter. */
export interface DecoratorUse {
  /** As it was written, such as `Get` or `tsoa.Get`. */
  name: string;
  /**
   * Its arguments, with lists flattened. Each is a literal's value, or else a name, as `limit` is for
   * `limit(5)`. The text of anything else is empty.
   */
  args: { text: string; isLiteral?: true }[];
  /** The position of the parameter that it stands on. */
  parameter?: number;
  line: number;
  column: number;
}

/** A call of one method by another of the same object, such as `this.setStatus(404)`. */
export interface MethodUse {
  name: string;
  onSuper?: true;
  /** Its first argument, where that is a number. */
  number?: number;
  line: number;
  column: number;
}
