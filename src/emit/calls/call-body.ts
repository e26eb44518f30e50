import { groupBy } from '../../base/collections.js';
import type { FrameworkObject } from '../../model/frameworks/framework.js';
import type {
  Argument,
  Callable,
  ModelArgument,
  ProvidedArgument,
  Route,
  ServiceArgument,
} from '../../model/route.js';
import { camelCase, capitalize } from '../../text/words.js';
import { indented, listed, STATEMENT_WIDTH } from '../code/layout.js';
import { call, member, propertyKey, quote } from '../code/literals.js';
import { finderParameters } from './finder-arguments.js';
import { readCode, validatorCode } from './reading.js';
import type { CodeScope } from './scope.js';

/** A value that has to be awaited before the call. */
interface Pending {
  argument: Argument;
  code: string;
}

/** Providers may refuse a client that is not signed in, and lookups wait until the request has proved good. */
const STAGES = { provider: 0, model: 2, service: 2 } as Partial<Record<Argument['from'], number>>;
const VALUES = 1;

/** Writes an arrow function that takes the framework's arguments, and calls one function of the user's. */
export class CallBody {
  /** How many of the framework's arguments it uses. */
  arity = 0;
  /** It awaits something. */
  #isAsync = false;

  constructor(
    private readonly route: Route,
    private readonly scope: CodeScope,
  ) {}

  /** The function, on one line if that has no more than `room` characters. With `isDelayed`, it returns the call unmade. */
  arrow(callee: Callable, args: readonly Argument[], room: number, isDelayed = false): string {
    const pending = this.#pendingIn(args);
    const holder =
      callee.construct && `await ${this.scope.controller(callee)}(${this.#exchange(1)})`;
    this.#isAsync = pending.length > 0 || holder !== undefined;
    const callWith = (given: Map<Argument, string>, instance?: string): string =>
      this.#call(callee, this.#argumentsCode(args, given), instance);

    // With one thing to wait for, the order of evaluation cannot matter.
    const isSimple =
      pending.length + Number(holder !== undefined) <= 1 && !args.some(({ isUnused }) => isUnused);
    if (isSimple && !(isDelayed && this.#isAsync)) {
      const given = new Map(pending.map(({ argument, code }) => [argument, `await ${code}`]));
      const made = callWith(given, holder && `(${holder})`);
      const line = `${this.#head()} ${isDelayed ? '() => ' : ''}${made}`;
      if (line.length <= room && !line.includes('\n')) return line;
    }

    // The call is written once beforehand, so that the names in it are taken before the locals get theirs.
    callWith(new Map(pending.map(({ argument }) => [argument, ''])), '');
    const given = new Map<Argument, string>();
    const lines = this.#statements(pending, given);
    let instance = holder && `(${holder})`;
    if (holder && isDelayed) {
      instance = this.scope.local('instance', [...given.values()]);
      lines.push(`const ${instance} = ${holder};`);
    }
    lines.push(`return ${isDelayed ? '() => ' : ''}${callWith(given, instance)};`);
    return `${this.#head()} {\n  ${indented(lines.join('\n'))}\n}`;
  }

  #pendingIn(args: readonly Argument[]): Pending[] {
    const pending: Pending[] = [];
    for (const argument of args) {
      const code = this.#promiseOf(argument);
      if (code !== undefined) pending.push({ argument, code });
    }
    return pending;
  }

  /** Awaits each value in its stage, and notes its variable in `names`. One 400 lists the issues of all values. */
  #statements(pending: Pending[], names: Map<Argument, string>, taken: string[] = []): string[] {
    const nameFor = ({ argument }: Pending): string => {
      const wish = 'name' in argument ? argument.name : 'key' in argument ? argument.key : 'value';
      names.set(argument, this.scope.local(wish, [...taken, ...names.values()]));
      return names.get(argument)!;
    };
    const alone = (each: Pending): string =>
      `${each.argument.isUnused ? '' : `const ${nameFor(each)} = `}await ${each.code};`;
    if (pending.length < 2) return pending.map(alone);
    const stages = groupBy(pending, ({ argument }) => STAGES[argument.from] ?? VALUES);
    return [...stages]
      .sort(([a], [b]) => a - b)
      .flatMap(([stage, some]) => {
        if (stage !== VALUES || some.length === 1) return some.map(alone);
        const all = this.scope.helper('all');
        const codes = some.map(({ code }) => code);
        const variables = listed('const [', some.map(nameFor), ']', STATEMENT_WIDTH - 20);
        return (
          variables +
          listed(` = await ${all}(`, codes, ');', STATEMENT_WIDTH - 2 - variables.length)
        );
      });
  }

  #head(...first: string[]): string {
    const parameters = [...first, ...this.scope.target.parameters.slice(0, this.arity)];
    return `${this.#isAsync ? 'async ' : ''}(${parameters.join(', ')}) =>`;
  }

  /** The first `count` of the framework's arguments. */
  #exchange(count: number): string {
    this.arity = Math.max(this.arity, count);
    return this.scope.target.parameters.slice(0, count).join(', ');
  }

  /** Undefined for one of the framework's own objects. */
  #promiseOf(argument: Argument): string | undefined {
    if (argument.from === 'service') return call(this.#service(argument), this.#exchange(1));
    if (argument.from !== 'provider' && argument.from !== 'model')
      return 'type' in argument
        ? readCode(argument, this.#exchange(1), this.route, this.scope)
        : undefined;
    const body = new CallBody(this.route, this.scope);
    const getter = argument.from === 'model' ? body.#finder(argument) : body.provider(argument);
    return call(getter, this.#exchange(Math.max(1, body.arity)));
  }

  #service({ key, need }: ServiceArgument): string {
    const { scope } = this;
    const code = call(scope.helper('service'), quote(key), scope.options(), need && quote(need));
    return scope.constant(code, [`inject${capitalize(camelCase(key))}`], 'eager');
  }

  /** The constant that runs a provider. */
  provider({ key, provider, arguments: own, mayBeAbsent }: ProvidedArgument): string {
    const { scope } = this;
    const name = `provide${capitalize(camelCase(key))}`;
    const opening = `${scope.helper('provider')}(${quote(key)}, `;
    const closing = mayBeAbsent ? ", 'optional')" : ')';
    const room = STATEMENT_WIDTH - `const ${name}IfAny = ${opening}${closing};`.length;
    const code = opening + this.arrow(provider, own, room) + closing;
    return scope.constant(code, mayBeAbsent ? [`${name}IfAny`] : [name]);
  }

  /** The constant that looks a model up. */
  #finder(argument: ModelArgument): string {
    const { scope } = this;
    const { key, finder, hints, parent } = argument;
    const validator = validatorCode(argument, 'params', key, scope) ?? scope.helper('present');
    const parameters = finderParameters(argument);
    const takes = (what: string): boolean => parameters.some(({ gets }) => gets === what);
    const parentCode = parent && this.#promiseOf(parent);
    const pending = this.#pendingIn(argument.given.map((each) => each.argument));
    this.#isAsync = parent !== undefined || pending.length > 0;
    this.#call(finder, []);
    const [value, above] = [scope.local('value', []), scope.local('parent', [])];
    const names = new Map<Argument, string>();
    const lines = this.#statements(pending, names, [value, above]);
    if (parent) lines.push(`${takes('hints') ? `const ${above} = ` : ''}await ${parentCode};`);
    const codes = parameters.map((parameter) => {
      if (parameter.gets === 'given') return names.get(parameter.given.argument)!;
      if (parameter.gets !== 'hints') return parameter.gets === 'value' ? value : 'undefined';
      const fields = new Map<string, string>([
        ...(hints.key ? [['key', quote(hints.key)] as const] : []),
        ...(parent ? [['parent', above] as const] : []),
        ['withTrashed', String(hints.withTrashed ?? false)],
        ['request', this.#exchange(1)],
        ...parameter.keys.map((each) => [each.key!, names.get(each.argument)!] as const),
      ]);
      const code = shorthand([...fields]);
      return finder.length === undefined ? code : this.#asDeclared(code);
    });
    const made = this.#call(finder, codes, undefined, true);
    const head =
      takes('value') || this.arity > 0 ? this.#head(takes('value') ? value : `_${value}`) : '() =>';
    const find =
      lines.length > 0
        ? `${head} {\n  ${indented([...lines, `return ${made};`].join('\n'))}\n}`
        : `${head} ${made}`;
    const name = `load${capitalize(camelCase(key))}${hints.key ? `By${capitalize(camelCase(hints.key))}` : ''}`;
    const width = STATEMENT_WIDTH - `const ${name} = ;`.length;
    return scope.constant(
      listed(`${scope.helper('finder')}(`, [quote(key), validator, find], ')', width),
      [name],
    );
  }

  #argumentsCode(args: readonly Argument[], given: ReadonlyMap<Argument, string>): string[] {
    const codeOf = (argument: Argument): string =>
      given.get(argument) ?? this.#object(argument.from as FrameworkObject | 'signal');
    const used = args.filter(({ isUnused }) => !isUnused);
    if (!used.some(({ into }) => into)) return used.map(codeOf);
    return Array.from(
      groupBy(used, (argument) => argument.into?.index ?? argument).values(),
      (group) => {
        if (!group[0]!.into) return codeOf(group[0]!);
        return shorthand(group.map((each) => [each.into!.key, codeOf(each)]));
      },
    );
  }

  #object(name: FrameworkObject | 'signal'): string {
    const { target } = this.scope;
    if (name === 'signal')
      return call(this.scope.helper('abortSignal'), this.#exchange(target.objects.response[1]));
    const [code, count] = target.objects[name];
    this.#exchange(count);
    return this.#asDeclared(code);
  }

  /** A parameter may declare a narrower type for one of the framework's objects, so that is not checked. */
  #asDeclared(code: string): string {
    return this.scope.isTyped ? `${this.scope.helper('asDeclared')}(${code})` : code;
  }

  /** `instance` is the code for the holder of a method that needs one. With `mayBeTooMany`, the arguments are a guess. */
  #call(callee: Callable, args: string[], instance?: string, mayBeTooMany = false): string {
    const { scope } = this;
    const holder = instance ?? scope.value({ import: callee.import });
    const isUnknown = scope.isTyped && callee.length === undefined;
    let code = callee.member === undefined ? holder : member(holder, callee.member);
    if (isUnknown && callee.member !== undefined)
      code = call(
        scope.helper('methodOf'),
        holder.replace(/^\((.*)\)$/, '$1'),
        quote(callee.member),
      );
    if (isUnknown && (args.length === 0 || mayBeTooMany || callee.usesThis))
      code = call(scope.helper('untyped'), code);
    const self = callee.usesThis ? scope.target.objects.this : undefined;
    if (self) this.#exchange(self[1]);
    return listed(
      `${code}${self ? '.call' : ''}(`,
      self ? [self[0], ...args] : args,
      ')',
      STATEMENT_WIDTH - 12,
    );
  }
}

/** The middleware that runs a provider. It stands before the route's schemas, so it reads the request as it came. */
export function guardCode(provided: ProvidedArgument, route: Route, scope: CodeScope): string {
  const body = new CallBody({ ...route, validate: undefined }, scope);
  return call(scope.helper('guard'), body.provider(provided));
}

/** An object in which `id: id` is written as `id`. */
function shorthand(entries: (readonly [key: string, code: string])[]): string {
  const properties = entries.map(([key, code]) =>
    key === code ? key : `${propertyKey(key)}: ${code}`,
  );
  return `{ ${properties.join(', ')} }`;
}
