import type { SourceNode } from '../../code/source-file.js';
import type { Interpreter } from '../interpreter.js';
import type { Term, Value } from '../model.js';
import { memberValue, termAt, unknownAt } from '../values.js';

/** Whether a term starts with a name at the top of a module, or with an import. */
function isNamed({ form }: Term): boolean {
  if (form?.kind === 'member') return isNamed(form.of);
  return form?.kind === 'name' || form?.kind === 'import';
}

export function memberOf(of: Term, name: string, site: SourceNode): Term {
  const { value } = of;
  // `route.guard`, in a loop over a table, stands for what the table names.
  const stored = value.kind === 'object' && !isNamed(of) ? value.members.get(name) : undefined;
  const isMethod =
    value.kind === 'object' && value.made && /^(?:function|call)$/.test(stored?.value.kind ?? '');
  return (
    (isMethod ? undefined : stored) ??
    termAt(site, memberValue(value, name), { kind: 'member', of, name })
  );
}

/** Carries out the assignment at `site`. Without `name`, any member may be meant. */
export function setMember(
  interpreter: Interpreter,
  holder: Value,
  name: string | undefined,
  term: Term,
  site: SourceNode,
): void {
  if ((holder.kind !== 'object' && holder.kind !== 'class') || name === undefined) {
    if (holder.kind === 'object' || holder.kind === 'list') holder.isOpen = true;
    // With a method replaced, nothing is known of what the calls of it add.
    if (
      holder.kind === 'router' &&
      /^(?:use|route|all|get|post|put|patch|delete|handle|undefined)$/.test(String(name))
    )
      holder.escape ??= site;
    // As in `app.locals.routes = router`, which puts it where anything can find it.
    if (term.value !== holder) interpreter.lose(term.value, site);
    return;
  }
  const isCertain = interpreter.since(holder.kind === 'class' ? holder.frame : holder).length === 0;
  if (!isCertain) {
    interpreter.lose(term.value, site);
    interpreter.lose(memberValue(holder, name), site);
  }
  holder.members.set(name, isCertain ? term : unknownAt(site));

  const module = interpreter.findings.modules.get(site.source.file)!;
  if (holder !== module && holder !== memberValue(module, 'exports')) return;
  handOver(interpreter, term, site);
}

/** Notes an export or a `return`, and each property where it is an object that is written in place. */
export function handOver(
  interpreter: Interpreter,
  { value, form }: Term,
  { source, node }: SourceNode,
): void {
  interpreter.note('handovers', value, source, node);
  for (const [, member] of form?.kind === 'map' ? form.entries : []) {
    const property = member.source.parentOf(member.node);
    if (property?.type === 'Property')
      interpreter.note('handovers', member.value, member.source, property);
  }
}
