import { remember } from '../../base/collections.js';
import type { Expression, Import } from '../../model/expression.js';
import { formatPlace } from '../../model/problem.js';
import type { Callable, Middleware, Route } from '../../model/route.js';
import type { SourceNode } from '../code/source-file.js';
import { instantiate } from './language/classes.js';
import type { Interpreter } from './interpreter.js';
import type { Environment, Term, Value } from './model.js';
import { arithmetic } from './language/operators.js';
import {
  byEnvironment,
  flattened,
  memberValue,
  nodeEnvironment,
  primitive,
  termAt,
  unknownAt,
} from './values.js';

/* What the generated files come to, worked out from the route table that they are written from. */

/** The name of the `external` value that a generated file stands for. */
export const GENERATED = '(generated)';
export const REGISTER = `${GENERATED}.registerRoutes`;

class TableReader {
  readonly #made = new Map<unknown, Value>();

  constructor(
    private readonly interpreter: Interpreter,
    private readonly site: SourceNode,
  ) {}

  functionsOf({ middleware, handler }: Route): Value[] {
    const values = [...middleware.map((step) => this.#step(step)), this.#callable(handler)];
    return values.flatMap((value) => flattened(value));
  }

  #step({ made, args, terminate, callable, place, id, variant }: Middleware): Value {
    // As in the output, a factory is called once for each place where it is written.
    if (made)
      return remember(this.#made, `${formatPlace(place)} ${id} ${variant}`, () =>
        this.#value(made),
      );
    const value = this.#callable(callable);
    return args || terminate ? { kind: 'member', of: value, name: `(class)${variant}` } : value;
  }

  #imported({ from, export: name, package: isBare }: Import): Value {
    const { interpreter, site } = this;
    return isBare ? interpreter.load(site, from, name) : interpreter.exportOf(from, name);
  }

  #callable({ import: source, member, construct }: Callable): Value {
    const value = this.#imported(source);
    const holder =
      construct && value.kind === 'class'
        ? remember(this.#made, value, () => instantiate(this.interpreter, value, [], this.site))
        : value;
    return member === undefined ? holder : memberValue(holder, member);
  }

  #value(expression: Expression): Value {
    const { site } = this;
    const term = (each: Expression): Term => termAt(site, this.#value(each));
    switch (expression.kind) {
      case 'reference':
        return this.#imported(expression.import);
      case 'value':
        return primitive(expression.value);
      case 'constant':
        return expression.name === 'undefined'
          ? primitive(undefined)
          : { kind: 'external', name: 'Infinity' };
      case 'regex':
        return { kind: 'regex', source: expression.source, flags: expression.flags };
      case 'list':
        return { kind: 'list', ...site, items: expression.items.map(term) };
      case 'map': {
        const members = new Map(expression.entries.map(([key, item]) => [key, term(item)]));
        return { kind: 'object', ...site, members, conditions: [] };
      }
      case 'spread':
        return { kind: 'member', of: this.#value(expression.of), name: '...' };
      case 'arithmetic': {
        const operands = expression.operands.map((each) => this.#value(each));
        return arithmetic(operands, expression.operators) ?? unknownAt(site).value;
      }
      case 'chain':
        return expression.suffixes.reduce<Value>(
          (value, suffix) =>
            'member' in suffix
              ? memberValue(value, suffix.member)
              : {
                  kind: 'call',
                  ...site,
                  callee: value,
                  args: suffix.args.map((arg) => this.#value(arg)),
                },
          this.#value(expression.head),
        );
    }
  }
}

/** Carries out `registerRoutes(app, options)`. */
export function serveTable(
  interpreter: Interpreter,
  [target, options]: Term[],
  site: SourceNode,
): void {
  if (target?.value.kind !== 'router') return;
  const table = interpreter.table();
  const reader = new TableReader(interpreter, site);
  const given = options?.value.kind === 'object' ? options.value.members.get('env') : undefined;
  const namesIn = (environment: Environment): string[] =>
    flattened(given?.value ?? nodeEnvironment(false)).flatMap((value) =>
      String(byEnvironment(value)?.(environment) ?? '')
        .toLowerCase()
        .split(','),
    );
  const functions = new Map(table.routes.map((route) => [route, reader.functionsOf(route)]));
  interpreter.add(target.value, site, { kind: 'table', table: { table, functions, namesIn } });
}
