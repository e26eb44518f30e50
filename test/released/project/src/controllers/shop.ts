import { z } from 'zod';

export const NewOrder = z.object({ count: z.number() });

interface Order {
  id: number;
  secret: string;
}

export const toPublic = ({ id }: Order) => ({ id });

export const heard: unknown[] = [];

/** @group / parent=orders name=orders */
export class OrderController {
  constructor(private readonly label: string) {}

  /** @bind order */
  static find(id: number): Order | undefined {
    return id < 10 ? { id, secret: 'hidden' } : undefined;
  }

  /** @get / name=index @fromQuery(page, tags) @fromHeader(userAgent) */
  index(userAgent: string, page = 1, tags?: string[]) {
    return { label: this.label, userAgent, page, tags };
  }

  /** @get /{order} name=show @transform(toPublic) */
  show(order: Order) {
    return order;
  }

  /** @post / @validate(body=NewOrder) @inject(clock) @status(201) */
  store(body: z.infer<typeof NewOrder>, clock: string) {
    return { ...body, clock };
  }

  /** @put /{id} @fromBody(data) */
  update(id: number, data: { note: string }) {
    return { id, data };
  }
}

/** @any /files/{name}.{ext} @version(v1) */
export const file = (name: string, ext: string) => `${name} as ${ext}`;

/** @webhook(github, event=push) */
export function pushed() {}

/** @get /debug @env(local) */
export const debug = () => 'debug';

/** @hears order.placed */
export function placed(id: number): void {
  if (id < 0) throw new Error('no such order');
  heard.push(id);
}
