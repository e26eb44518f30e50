export interface Order {
  id: number;
  /** @minLength 1 */
  item: string;
  count: number;
}

/** Only the type checker can read this. */
export type Draft<Row> = { [Key in keyof Row as Exclude<Key, 'id'>]: Row[Key] };
