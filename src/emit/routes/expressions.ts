import { remember } from '../../base/collections.js';
import type { Expression } from '../../model/expression.js';
import { takesUpload } from '../../model/listing.js';
import type { Callable, Middleware, Route } from '../../model/route.js';
import type { Contract } from '../../model/types/contract.js';
import { camelCase } from '../../text/words.js';
import { guardCode } from '../calls/call-body.js';
import { handlerCode, uploadCode } from '../calls/handler-code.js';
import type { CodeScope } from '../calls/scope.js';
import { expressionCode } from '../code/expression.js';
import type { Imports } from '../code/imports.js';
import { indented, listed, STATEMENT_WIDTH } from '../code/layout.js';
import { array, call, member, object, quote } from '../code/literals.js';
import type { AboutFile } from '../files/about-file.js';
import type { ResultsFile } from '../shapes/results-file.js';
import type { Validators } from '../shapes/types-file.js';
import type { RouteCode, Target } from '../targets/target.js';
import type { Sharing } from './shared-factories.js';

/** What the code of routes needs to know of the whole table. Listeners need none of it. */
export interface TableFacts {
  sharing: Sharing;
  about: AboutFile;
  validators: Validators;
  resultsFile: ResultsFile | undefined;
  /** Every result is JSON data or text, so the code for files, streams and events is left out. */
  sendsOnlyData: boolean;
}

/** Writes the expressions of one generated function, and declares the constants that they need. */
export class Expressions implements CodeScope {
  usesOptions = false;
  onHelper: ((name: string) => void) | undefined;
  /** The test that the route or listener being written is registered under. Empty for none. */
  #condition = '';
  readonly #constants = new Map<string, string>();
  #declarations: string[] = [];

  constructor(
    readonly imports: Imports,
    readonly target: Target,
    private readonly facts?: TableFacts,
  ) {}

  get isTyped(): boolean {
    return this.imports.isTyped;
  }

  readonly helper = (name: string, wish?: string): string => {
    this.onHelper?.(name);
    return this.imports.helper(name, wish);
  };

  readonly options = (): string => {
    this.usesOptions = true;
    return 'options';
  };

  handleHelper(): string {
    return this.helper(this.facts!.sendsOnlyData ? 'handleData' : 'handle', 'handle');
  }

  local(wish: string, others: readonly string[]): string {
    return this.imports.local(wish, others);
  }

  /** The `const` lines for what was written since the last call. */
  takeDeclarations(): string[] {
    const lines = this.#declarations;
    this.#declarations = [];
    return lines;
  }

  /** Starts a route or a listener. Returns the test for one that only some environments have, or else ''. */
  enter(env: readonly string[] | undefined): string {
    this.#condition = env ? call(this.helper('inEnv'), this.options(), ...env.map(quote)) : '';
    return this.#condition;
  }

  constant(code: string, wishes: string[], eager?: 'eager'): string {
    if (eager && this.#condition && !this.#constants.has(code)) {
      const guarded = listed(
        `${this.helper('onlyIf')}(`,
        [this.#condition, `() => ${code}`],
        ')',
        STATEMENT_WIDTH - 30,
      );
      return this.constant(guarded, wishes);
    }
    return remember(this.#constants, code, () => this.#declare(code, wishes, code));
  }

  #declare(key: string, wishes: string[], code: string): string {
    const name = this.imports.constant(key, () => wishes);
    this.#declarations.push(indented(`const ${name} = ${code};`));
    return name;
  }

  value({ import: source, member: name }: Callable): string {
    return name === undefined ? this.imports.of(source) : member(this.imports.of(source), name);
  }

  controller({ import: source, construct }: Callable): string {
    const local = this.imports.of(source);
    const traits = construct === 'injected' ? '{ injected: true }' : undefined;
    const code = call(this.helper('controller'), local, this.options(), traits);
    return (
      this.#constants.get(code) ??
      this.constant(code, [camelCase(local), `${camelCase(local)}Instance`], 'eager')
    );
  }

  callable(callable: Callable): string {
    const { import: source, member: name, construct } = callable;
    if (name === undefined) return this.imports.of(source);
    return construct
      ? `${this.controller(callable)}.method(${quote(name)})`
      : call(this.helper('methodOf'), this.imports.of(source), quote(name));
  }

  validator(contract: Contract): string {
    return this.facts!.validators.codeFor(contract, this.imports, this.helper);
  }

  allowedFields(route: Route): string | undefined {
    return this.facts!.resultsFile?.codeFor(route, this.imports, this.helper);
  }

  predicates({ when }: Route): string[] {
    return when.map((predicate) => call(this.helper('when'), this.callable(predicate)));
  }

  /** The handler, and all that runs between a route's checks and it. `taken` is the length of the line before those. */
  steps(route: Route, taken: number): Pick<RouteCode, 'onRequest' | 'middleware' | 'handler'> {
    const how = route.call && this.target.adapt ? this.target.adapt(route.call) : route.call;
    const { onRequest, middleware } = this.#middleware(route);
    if (route.status !== undefined && !how)
      middleware.push(call(this.helper('status'), String(route.status)));
    if (route.isList)
      middleware.push(`...${call(this.helper('allButLast'), this.value(route.handler))}`);
    const native = (): string =>
      route.isList
        ? call(this.helper('lastOf'), this.value(route.handler))
        : this.callable(route.handler);
    if (!how) return { onRequest, middleware, handler: native() };
    const room = STATEMENT_WIDTH - taken - [...onRequest, ...middleware, ''].join(', ').length;
    return { onRequest, middleware, handler: handlerCode(route, how, native, room, this) };
  }

  #middleware(route: Route): Pick<RouteCode, 'onRequest' | 'middleware'> {
    const { about } = this.facts!;
    const key = about.keyOf(route);
    const steps = key === undefined ? [] : [call(this.imports.of(about.import), quote(key))];
    // Those that run on request come first, and they too can ask for the current route.
    let early = 0;
    for (const step of route.middleware) {
      if (step.terminate)
        steps.push(call(this.helper('afterResponse'), this.callable(step.terminate)));
      if (step.provided) steps.push(guardCode(step.provided, route, this));
      else if (!step.onlyTerminates)
        steps.push(
          step.variant !== undefined
            ? this.#withArguments(step)
            : `${step.isList ? '...' : ''}${this.callable(step.callable)}`,
        );
      if (step.onRequest) early = steps.length;
    }
    const accepting = this.target.bodyHelper?.(route);
    if (accepting) steps.push(this.helper(accepting));
    if (takesUpload(route)) steps.push(...uploadCode(route, this));
    if (route.validate) {
      const schemas = object(
        Object.entries(route.validate).map(([part, schema]) => [part, this.value(schema)]),
      );
      steps.push(
        call(
          this.helper('validate'),
          this.options(),
          schemas,
          route.bodyIn && array(route.bodyIn.map(quote)),
        ),
      );
    }
    return { onRequest: steps.splice(0, early), middleware: steps };
  }

  #withArguments(step: Middleware): string {
    const code = (expression: Expression): string => expressionCode(expression, this.imports);
    if (!step.made)
      return `${this.helper(this.target.argumentsHelper?.(step) ?? 'withArguments')}(${[this.callable(step.callable), ...step.args!.map(code)].join(', ')})`;
    const made = code(step.made);
    const shared = this.facts!.sharing.of(step);
    if (!shared) return made;
    const key = `made ${shared.key}`;
    return remember(this.#constants, key, () => {
      const value = shared.acrossFunctions
        ? listed(
            `${this.helper('shared')}(`,
            [this.options(), quote(shared.key), `() => ${made}`],
            ')',
            STATEMENT_WIDTH - 30,
          )
        : made;
      return this.#declare(key, [`${camelCase(step.name)}Middleware`], value);
    });
  }
}
