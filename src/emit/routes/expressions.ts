import { remember } from '../../base/collections.js';
import type { Expression } from '../../model/expression.js';
import { takesUpload } from '../../model/listing.js';
import type { Call, Callable, Middleware, Route } from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import { camelCase } from '../../text/words.js';
import { expressionCode } from '../code/expression.js';
import type { Imports } from '../code/imports.js';
import { array, call, object, quote } from '../code/literals.js';
import type { AboutFile } from '../files/about-file.js';
import type { ResultsFile } from '../shapes/results-file.js';
import type { Validators } from '../shapes/types-file.js';
import type { RouteCode, Target } from '../targets/target.js';
import { callCode, uploadCode, type CodeScope } from './handler-code.js';
import type { Sharing } from './shared-factories.js';

/** Writes the expressions of one generated function, and declares the constants that they need. */
export class Expressions implements CodeScope {
  /** What the function takes from its Setup. */
  readonly uses = new Set<string>();
  onHelper: ((name: string) => void) | undefined;
  readonly #constants = new Map<string, string>();
  #declarations: string[] = [];

  constructor(
    readonly imports: Imports,
    private readonly sharing?: Sharing,
    private readonly validators?: Validators,
    private readonly resultsFile?: ResultsFile,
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

  setup(name: string): string {
    this.uses.add(name);
    return name;
  }

  constant(key: string, wishes: () => string[], code: () => string): string {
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
    const holder = this.constant(construct ? local : `members ${local}`, wishes, () =>
      construct
        ? call(
            this.setup('controller'),
            local,
            construct === 'injected' ? '{ injected: true }' : undefined,
          )
        : call(this.helper('members'), local),
    );
    return `${holder}(${quote(member)})`;
  }

  validator(contract: Contract): string {
    return this.validators!.codeFor(contract, this.imports, this.helper);
  }

  allowedFields(route: Route): string | undefined {
    return this.resultsFile?.codeFor(route, this.imports, this.helper);
  }

  schemaType(schema: Callable): string | undefined {
    return this.imports.isTyped ? this.#value(schema) : undefined;
  }

  /** The test for a route or listener that only some environments have. */
  condition(env: readonly string[]): string {
    return call(this.setup('inEnv'), ...env.map(quote));
  }

  predicates({ when }: Route): string[] {
    return when.map((predicate) => call(this.helper('when'), this.callable(predicate)));
  }

  /** The handler, and all that runs between a route's checks and it. */
  steps(
    route: Route,
    about: AboutFile,
    target: Target,
  ): Pick<RouteCode, 'onRequest' | 'middleware' | 'handler'> {
    const how = route.call && target.adapt ? target.adapt(route.call) : route.call;
    const handler = this.#handler(route, how);
    const { onRequest, middleware } = this.#middleware(route, about, target);
    if (route.status !== undefined && !how)
      middleware.push(call(this.helper('status'), String(route.status)));
    if (route.isList)
      middleware.push(`...${call(this.helper('allButLast'), this.#value(route.handler))}`);
    return { onRequest, middleware, handler };
  }

  #middleware(
    route: Route,
    about: AboutFile,
    target: Target,
  ): Pick<RouteCode, 'onRequest' | 'middleware'> {
    const key = about.keyOf(route);
    const steps = key === undefined ? [] : [call(this.imports.of(about.import), quote(key))];
    // Those that run on request come first, and they too can ask for the current route.
    let early = 0;
    for (const step of route.middleware) {
      if (step.terminate)
        steps.push(call(this.helper('afterResponse'), this.callable(step.terminate)));
      if (!step.onlyTerminates)
        steps.push(
          step.variant !== undefined
            ? this.#withArguments(step, target)
            : `${step.isList ? '...' : ''}${this.callable(step.callable)}`,
        );
      if (step.onRequest) early = steps.length;
    }
    if (takesUpload(route)) steps.push(uploadCode(route, this));
    if (route.validate) {
      steps.push(
        call(
          this.helper('validate'),
          object(
            Object.entries(route.validate).map(([part, schema]) => [part, this.#value(schema)]),
          ),
          route.bodyIn && object([['bodyIn', array(route.bodyIn.map(quote))]]),
        ),
      );
    }
    return { onRequest: steps.splice(0, early), middleware: steps };
  }

  /** An export, or a property of one, as it is. */
  #value({ import: source, member }: Callable): string {
    return `${this.imports.of(source)}${member === undefined ? '' : /^[A-Za-z_$][\w$]*$/.test(member) ? `.${member}` : `[${quote(member)}]`}`;
  }

  #withArguments(step: Middleware, target: Target): string {
    const code = (expression: Expression): string => expressionCode(expression, this.imports);
    if (!step.made)
      return `${this.helper(target.argumentsHelper?.(step) ?? 'withArguments')}(${[this.callable(step.callable), ...step.args!.map(code)].join(', ')})`;
    const made = code(step.made);
    const shared = this.sharing?.of(step);
    if (!shared) return made;
    return this.constant(
      `made ${shared.key}`,
      () => [`${camelCase(step.name)}Middleware`],
      () =>
        shared.acrossFunctions
          ? call(this.helper('shared'), this.setup('options'), quote(shared.key), `() => ${made}`)
          : made,
    );
  }

  #handler(route: Route, how: Call | undefined): string {
    const code = route.isList
      ? call(this.helper('lastOf'), this.#value(route.handler))
      : this.callable(route.handler);
    return how ? callCode(code, how, route, this) : code;
  }
}
