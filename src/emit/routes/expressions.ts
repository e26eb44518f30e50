import { remember } from '../../base/collections.js';
import type { Expression } from '../../model/expression.js';
import type {
  Argument,
  Callable,
  Middleware,
  ModelArgument,
  Route,
  ValueType,
} from '../../model/route.js';
import { camelCase, capitalize } from '../../text/words.js';
import { expressionCode } from '../code/expression.js';
import type { Imports } from '../code/imports.js';
import { array, call, literal, object, quote } from '../code/literals.js';
import type { AboutFile } from '../files/about-file.js';

/** How the result of one middleware factory call is kept, where several routes use it. */
export type Sharing = (step: Middleware) => { key: string; acrossFunctions: boolean } | undefined;

const SOURCES = {
  params: 'fromRoute',
  query: 'fromQuery',
  headers: 'fromHeader',
  body: 'fromBody',
};
const OBJECTS = { request: 'theRequest', response: 'theResponse', context: 'theContext' };
const CONVERTERS = {
  string: 'asString',
  number: 'asNumber',
  boolean: 'asBoolean',
  bigint: 'asBigint',
};

/** Writes the expressions of one generated function, and declares the constants that they need. */
export class Expressions {
  /** What the function takes from its Setup. */
  readonly uses = new Set<string>();
  onHelper: ((name: string) => void) | undefined;
  readonly #constants = new Map<string, string>();
  #declarations: string[] = [];

  constructor(
    private readonly imports: Imports,
    private readonly sharing: Sharing = () => undefined,
  ) {}

  readonly helper = (name: string): string => {
    this.onHelper?.(name);
    return this.imports.helper(name);
  };

  /** The `const` lines for what was written since the last call. */
  takeDeclarations(): string[] {
    const lines = this.#declarations;
    this.#declarations = [];
    return lines;
  }

  #setup(name: string): string {
    this.uses.add(name);
    return name;
  }

  #constant(key: string, wishes: () => string[], code: () => string): string {
    return remember(this.#constants, key, () => {
      const value = code();
      const name = this.imports.constant(key, wishes);
      this.#declarations.push(`const ${name} = ${value};`);
      return name;
    });
  }

  callable({ import: source, member, construct }: Callable): string {
    const local = this.imports.of(source);
    if (member === undefined) return local;
    const wishes = (): string[] => {
      const short = camelCase(local.replace(/(?<=.)(?:Controller|Handlers?|Module)$/, ''));
      return construct ? [short, camelCase(local), `${short}Methods`] : [short, `${short}Methods`];
    };
    const holder = this.#constant(construct ? local : `members ${local}`, wishes, () =>
      construct
        ? call(
            this.#setup('controller'),
            local,
            construct === 'injected' ? '{ injected: true }' : undefined,
          )
        : call(this.helper('members'), local),
    );
    return `${holder}(${quote(member)})`;
  }

  /** The test for a route or listener that only some environments have. */
  condition(env: readonly string[]): string {
    return call(this.#setup('inEnv'), ...env.map(quote));
  }

  predicates({ when }: Route): string[] {
    return when.map((predicate) => call(this.helper('when'), this.callable(predicate)));
  }

  /** All that runs between a route's checks and its handler. */
  middleware(route: Route, about: AboutFile): string[] {
    const key = about.keyOf(route);
    const steps = key === undefined ? [] : [call(this.imports.of(about.import), quote(key))];
    for (const step of route.middleware) {
      if (step.terminate)
        steps.push(call(this.helper('afterResponse'), this.callable(step.terminate)));
      if (step.onlyTerminates) continue;
      steps.push(
        step.variant !== undefined
          ? this.#withArguments(step)
          : `${step.isList ? '...' : ''}${this.callable(step.callable)}`,
      );
    }
    if (route.validate) {
      steps.push(
        call(
          this.helper('validate'),
          object(
            Object.entries(route.validate).map(([part, schema]) => [part, this.#value(schema)]),
          ),
        ),
      );
    }
    if (route.status !== undefined && !route.call)
      steps.push(call(this.helper('status'), String(route.status)));
    return steps;
  }

  /** An export, or a property of one, as it is. */
  #value({ import: source, member }: Callable): string {
    return `${this.imports.of(source)}${member === undefined ? '' : /^[A-Za-z_$][\w$]*$/.test(member) ? `.${member}` : `[${quote(member)}]`}`;
  }

  #withArguments(step: Middleware): string {
    const code = (expression: Expression): string => expressionCode(expression, this.imports);
    if (!step.made)
      return `${this.helper('withArguments')}(${[this.callable(step.callable), ...step.args!.map(code)].join(', ')})`;
    const made = code(step.made);
    const shared = this.sharing(step);
    if (!shared) return made;
    return this.#constant(
      `made ${shared.key}`,
      () => [`${camelCase(step.name)}Middleware`],
      () =>
        shared.acrossFunctions
          ? call(this.helper('shared'), this.#setup('options'), quote(shared.key), `() => ${made}`)
          : made,
    );
  }

  handler({ handler, call: how, status }: Route): string {
    const code = this.callable(handler);
    if (!how) return code;
    const isPlain = status === undefined && !how.transform;
    const reply = isPlain
      ? undefined
      : object([
          ['status', status?.toString()],
          ['transform', how.transform && this.callable(how.transform)],
        ]);
    if (how.arguments.length === 0) return call(this.helper('send'), code, reply);
    return call(
      this.helper('bound'),
      code,
      array(how.arguments.map((argument) => this.#argument(argument))),
      reply,
    );
  }

  #argument(argument: Argument): string {
    if (argument.from === 'model') return this.#model(argument);
    if (argument.from === 'service')
      return call(this.helper('inject'), this.#setup('options'), quote(argument.key));
    if (!('type' in argument)) return this.helper(OBJECTS[argument.from]);
    const { from, key, type, optional } = argument;
    const source = call(
      this.helper(SOURCES[from]),
      key === undefined ? undefined : quote(key),
      this.#converter(type),
    );
    return optional ? call(this.helper('optional'), source) : source;
  }

  #model({ key, finder, type, hints, parent }: ModelArgument): string {
    const options = object([
      ['converter', type.kind === 'string' ? undefined : this.#converter(type)],
      ['key', hints.key && quote(hints.key)],
      ['withTrashed', hints.withTrashed && 'true'],
      ['parent', parent && this.#model(parent)],
    ]);
    const code = call(this.helper('model'), quote(key), this.callable(finder), options);
    return this.#constant(
      code,
      () => [`${camelCase(key)}${hints.key ? `By${capitalize(camelCase(hints.key))}` : 'Model'}`],
      () => code,
    );
  }

  #converter({ kind, literals = [], array: isList }: ValueType): string | undefined {
    let item: string | undefined;
    if (kind === 'literals') item = call(this.helper('oneOf'), ...literals.map(literal));
    else if (kind !== 'unknown') item = this.helper(CONVERTERS[kind]);
    return isList ? call(this.helper('listOf'), item) : item;
  }
}
