import type { Binding } from '../code/bindings.js';
import type { SourceNode } from '../code/source-file.js';
import type { Environment, ExpressLayer, Frame, Primitive, Router, Term, Value } from './model.js';

export function primitive(value: Primitive): Value {
  return { kind: 'primitive', value };
}

export function termAt({ source, node }: SourceNode, value: Value, form?: Term['form']): Term {
  return { source, node, value, form };
}

export function unknownAt({ source, node }: SourceNode, frame?: Frame): Term {
  return { source, node, value: { kind: 'unknown', source, node, frame } };
}

export function frameOf(binding: Binding, innermost: Frame): Frame | undefined {
  let frame: Frame | undefined = innermost;
  while (frame && !frame.variables.has(binding)) frame = frame.parent;
  return frame;
}

export function lookUp(binding: Binding, frame: Frame): Term | undefined {
  return frameOf(binding, frame)?.variables.get(binding);
}

export function textIn(value: Value | undefined): string | undefined {
  return value?.kind === 'primitive' && typeof value.value === 'string' ? value.value : undefined;
}

/** A value in each environment, for one that is constant or depends on nothing else. */
export function byEnvironment(value: Value): ((environment: Environment) => Primitive) | undefined {
  if (value.kind === 'varying') return value.at;
  return value.kind === 'primitive' ? () => value.value : undefined;
}

export function nodeEnvironment(isDerived: boolean, otherwise?: string): Value {
  return { kind: 'varying', at: (environment) => environment ?? otherwise, isDerived };
}

/** A member of a value, without regard to how it is reached. */
export function memberValue(of: Value, name: string): Value {
  if (of.kind === 'object' || of.kind === 'class') {
    const own = of.members.get(name);
    if (own) return own.value;
    if (of.kind === 'class' && of.parent) return memberValue(of.parent, name);
  }
  if (of.kind === 'list' && !of.isOpen && /^\d+$/.test(name))
    return of.items[Number(name)]?.value ?? primitive(undefined);
  if (of.kind === 'external' && name === 'default') return of;
  if (name === 'NODE_ENV') {
    if (pathOf(of) === 'process.env') return nodeEnvironment(false);
    if (comesFromEnvironment(of)) return nodeEnvironment(true);
  }
  return { kind: 'member', of, name };
}

/** As `schema.validate(process.env).value` does. */
function comesFromEnvironment(value: Value): boolean {
  if (value.kind === 'member') return comesFromEnvironment(value.of);
  return value.kind === 'call' && value.args.some((arg) => pathOf(arg) === 'process.env');
}

/** For what a package or a global gives: how it is reached, as in `express.Router` or `multer().single()`. */
export function pathOf(value: Value): string | undefined {
  if (value.kind === 'external') return value.name;
  if (value.kind !== 'member' && value.kind !== 'call') return undefined;
  const before = pathOf(value.kind === 'call' ? value.callee : value.of);
  return before && `${before}${value.kind === 'call' ? '()' : `.${value.name}`}`;
}

/** A value, and all that its lists and objects hold. */
export function contentsOf(value: Value, found = new Set<Value>()): Set<Value> {
  if (found.has(value)) return found;
  found.add(value);
  if (value.kind === 'member' && value.name === '...') contentsOf(value.of, found);
  if (value.kind === 'route') found.add(value.router);
  if (value.kind === 'list') for (const item of value.items) contentsOf(item.value, found);
  if (value.kind === 'object' || value.kind === 'class')
    for (const member of value.members.values()) contentsOf(member.value, found);
  return found;
}

export function routersIn(value: Value): Router[] {
  return [...contentsOf(value)].filter((each) => each.kind === 'router');
}

/** Whether a router has nothing but middleware for all paths, and so is one itself: `Router().use(check, load)`. */
export function isMiddlewareRouter({ isApp, layers }: Router): boolean {
  const isPlain = ({ kind, mounted, paths, conditions }: ExpressLayer): boolean =>
    kind === 'use' && !mounted && paths.includes('/') && conditions.length === 0;
  return !isApp && layers.length > 0 && layers.every(isPlain);
}

/** The functions that Express finds in a value. */
export function flattened(value: Value, depth = 0): Value[] {
  return value.kind === 'list' && !value.isOpen && depth < 32
    ? value.items.flatMap((item) => flattened(item.value, depth + 1))
    : [value];
}

/** The import that a term starts from and the members that follow, where it is no more than that. */
export function importBehind(
  term: Term,
):
  | { site: SourceNode; form: Extract<Term['form'], { kind: 'import' }>; members: string[] }
  | undefined {
  const { form } = term;
  if (form?.kind === 'import') return { site: term, form, members: [] };
  if (form?.kind === 'name') return form.binding.isReassigned ? undefined : importBehind(form.held);
  const before = form?.kind === 'member' ? importBehind(form.of) : undefined;
  return before && { ...before, members: [...before.members, (form as { name: string }).name] };
}
