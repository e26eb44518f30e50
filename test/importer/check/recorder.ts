import { createHash } from 'node:crypto';

/** One function that a request met, and what it saw. */
export interface Meeting {
  label: string;
  /** The source of the function and of those that it wraps. */
  code: string;
  /** The things with state that it is made from, such as a limiter. */
  instances: object[];
  path: string;
  params: string;
  isError: boolean;
}

type Identity = Pick<Meeting, 'label' | 'code' | 'instances'>;

const NOTHING: Identity = { label: '', code: '', instances: [] };

/** Stands in for an app's packages and functions. Given the live request, each notes that and passes it on. */
export class Recorder {
  request: { baseUrl?: string; path?: string; params?: object } | undefined;
  meetings: Meeting[] = [];
  readonly #identities = new WeakMap<object, Identity>();
  /** The call that is running while the app loads. What it makes is known by it. */
  #maker = NOTHING;

  constructor(private readonly environment: string | undefined) {}

  #of(value: unknown, depth = 0): Identity {
    if (Object(value) !== value) return { ...NOTHING, label: `${typeof value} ${String(value)}` };
    const known = this.#identities.get(value as object);
    if (known) return known;
    if (value instanceof RegExp || typeof value === 'function' || depth > 3)
      return { ...NOTHING, label: value instanceof RegExp ? String(value) : typeof value };
    const keys = Object.keys(value as object);
    return this.#joined(
      `{${keys}}`,
      keys.map((key) => this.#of(value![key], depth + 1)),
    );
  }

  #joined(name: string, parts: Identity[], own = NOTHING): Identity {
    return {
      label: `${name}(${parts.map(({ label }) => label)})`,
      code: [own, ...parts].map(({ code }) => code).join(''),
      instances: [own, ...parts].flatMap(({ instances }) => instances),
    };
  }

  #meet({ label, code, instances }: Identity, args: unknown[]): boolean {
    const at = this.request ? args.indexOf(this.request) : -1;
    if (at < 0) return false;
    const { baseUrl, path, params = {} } = this.request!;
    const given = Object.entries(params).filter(([, value]) => value !== undefined);
    const seen = { path: `${baseUrl} ${path}`, params: JSON.stringify(given.sort()) };
    const count = ` with ${args.length} arguments`;
    this.meetings.push({ label: label + count, code, instances, ...seen, isError: at === 1 });
    (args[at + 2] as ((error: unknown) => void) | undefined)?.(at === 1 ? args[0] : undefined);
    return true;
  }

  /** A package, or anything that comes from one. */
  stub(identity: Identity | string): object {
    const own = typeof identity === 'string' ? { ...NOTHING, label: identity } : identity;
    const members = new Map<PropertyKey, unknown>();
    const call = (args: unknown[]) => {
      if (this.#meet(own, args)) return undefined;
      const made = this.#joined(
        own.label,
        args.map((arg) => this.#of(arg)),
        own,
      );
      return this.stub(
        /^[\w-]*limit[\w.-]*$/i.test(own.label) ? { ...made, instances: [{}] } : made,
      );
    };
    const proxy: object = new Proxy(function () {}, {
      apply: (_target, _self, args) => call(args),
      construct: (_target, args) => call(args),
      set: (_target, key, value) => !!members.set(key, value),
      get: (target, key) => {
        if (key === 'prototype') return target.prototype;
        if (key === Symbol.toPrimitive) return () => own.label;
        const fixed = {
          default: proxy,
          __esModule: true,
          then: (proceed: () => unknown) => Promise.resolve().then(() => proceed()),
          length: 3,
          name: 'stub',
          bind: () => proxy,
          NODE_ENV: this.environment,
        };
        if (Object.hasOwn(fixed, key)) return fixed[key];
        if (typeof key === 'symbol' || /^(?:error|handle|isCheck|stack)$/.test(key))
          return undefined;
        if (!members.has(key))
          members.set(key, this.stub({ ...own, label: `${own.label}.${key}` }));
        return members.get(key);
      },
    });
    this.#identities.set(proxy, own);
    return proxy;
  }

  #identityOf(text: string, maker: Identity): Identity {
    const code = text.replace(/\s+/g, ' ');
    const hash = createHash('sha1').update(code).digest('hex').slice(0, 6);
    return this.#joined(`${code.slice(0, 60)}#${hash}`, [maker], { ...NOTHING, code });
  }

  #run(own: Identity, args: unknown[], body: () => unknown): unknown {
    // A wrapper that only catches rejections may go, so it is the function inside that counts.
    if (own.code.startsWith('(req, res, next) => Promise.resolve(handle(')) return body();
    if (this.#meet(own, args)) return undefined;
    const outer = this.#maker;
    // A factory with a variable of its own makes something that keeps state.
    const state = { ...own, instances: /^[^{]*\{ let /.test(own.code) ? [{}] : [] };
    this.#maker = this.#joined(
      own.label,
      args.map((arg) => this.#of(arg)),
      state,
    );
    try {
      return body();
    } finally {
      this.#maker = outer;
    }
  }

  /** Goes around each function expression of the app. */
  wrap = (text: string, real: (...args: unknown[]) => unknown) => {
    // What a function that builds routers makes is known by its text alone, since it may move out of there.
    const { code } = this.#maker;
    const isMade = code.includes(text.replace(/\s+/g, ' ')) && !/\b(?:Router|express)\(/.test(code);
    const own = this.#identityOf(text, isMade ? this.#maker : NOTHING);
    const proxy = new Proxy(real, {
      apply: (_target, self, args) => this.#run(own, args, () => real.apply(self, args)),
    });
    this.#identities.set(proxy, own);
    return proxy;
  };

  /** Goes around the body of each declared function and method. */
  enter = (text: string, self: unknown, args: IArguments, body: () => unknown) => {
    const own = this.#identityOf(text, NOTHING);
    const instances = /\bthis\b/.test(text) && self ? [self as object] : [];
    return this.#run({ ...own, instances }, [...args], body);
  };
}
