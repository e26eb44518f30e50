import type { Node } from 'oxc-parser';
import { dottedName, isCast, isFunction, keyName } from '../../scanner/parsing/ast/expressions.js';
import { contains } from '../../scanner/parsing/ast/tree.js';
import { camelCase, capitalize } from '../../text/words.js';
import type { SourceNode, SourceFile } from '../code/source-file.js';
import type { Chain } from '../planning/chains.js';
import { excerptOf, Refusal } from '../planning/old-app.js';
import { joinPaths } from '../proof/placements.js';
import type { ObjectValue, Term, Value } from '../reading/model.js';
import { importBehind } from '../reading/values.js';
import { exportNameOf, type Origins } from './spelling.js';

/** Where a handler's tags go: above `node`. */
export interface HandlerLocation extends SourceNode {
  name: string;
  /** `node` is an expression that becomes an export. */
  isLifted?: boolean;
}

/** The declaration, property or method that a value was written in, where docroute looks for handlers. */
function declarationOf({
  source,
  node,
}: SourceNode): { node: Node; name: string; id?: Node } | undefined {
  const [parent, ...outer] = source.ancestorsOf(node).filter((it) => !isCast(it));
  const top = source.topOf(node);
  const isAtTop = (nodes: Node[]): boolean =>
    nodes.every(({ type }) =>
      /^(?:Program|Export\w+|VariableDeclarat\w+|ExpressionStatement|AssignmentExpression|TSExportAssignment|NewExpression)$/.test(
        type,
      ),
    );
  if (node.type === 'FunctionDeclaration')
    return isAtTop([parent!, ...outer])
      ? { node: top, name: node.id?.name ?? '', id: node.id ?? undefined }
      : undefined;
  switch (parent?.type) {
    case 'VariableDeclarator': {
      const isAlone = (outer[0] as { declarations: Node[] }).declarations.length === 1;
      const isNamed = parent.id.type === 'Identifier' && isAtTop(outer);
      return isNamed
        ? { node: isAlone ? top : parent, name: dottedName(parent.id)!, id: parent.id }
        : undefined;
    }
    case 'AssignmentExpression':
      return isAtTop(outer)
        ? { node: top, name: dottedName(parent.left)?.replace(/^module\.exports$|.*\./, '') ?? '' }
        : undefined;
    case 'ExportDefaultDeclaration':
      return { node: top, name: '' };
    case 'Property':
    case 'MethodDefinition':
    case 'PropertyDefinition': {
      const name = keyName(parent.key, parent.computed);
      const around = outer.slice(parent.type === 'Property' ? 1 : 2);
      return name !== undefined && isAtTop(around) ? { node: parent, name } : undefined;
    }
    default:
      return undefined;
  }
}

/** The object whose member a term is, and the term that names that object. */
function holderOf({ form }: Term): Term | undefined {
  if (form?.kind === 'name') return holderOf(form.held);
  if (form?.kind === 'member') return form.of;
  const bound =
    form?.kind === 'call' &&
    form.callee.form?.kind === 'member' &&
    form.callee.form.name === 'bind';
  return bound ? holderOf((form.callee.form as { of: Term }).of) : undefined;
}

/** Whether tags on a class's method would be served by this instance, or by one that is as good. */
function servesItsClass(
  instance: ObjectValue,
  method: SourceFile,
  chains: readonly Chain[],
): boolean {
  const { from, args } = instance.made!;
  if (from.kind !== 'class' || from.instances > 1 || from.source !== method) return false;
  if (instance.source === method) return true;
  // docroute builds an instance of its own, so nothing but routes may know the old one.
  const isInRoute = (node: Node): boolean =>
    chains.some(
      ({ handler }) => handler.source === instance.source && contains(handler.node, node),
    );
  const { source, node } = instance;
  const holder = source.ancestorsOf(node).find((it) => !isCast(it))!;
  const isExported = source.topOf(node).type.startsWith('Export') && !source.isInFunction(node);
  const binding = holder.type === 'VariableDeclarator' && source.bindings.get(holder.id);
  return args.length === 0 && !isExported && !!binding && binding.references.every(isInRoute);
}

function inPlace(
  { handler }: Chain,
  chains: readonly Chain[],
  origins: Origins,
): HandlerLocation | undefined {
  const value: Value = handler.value;
  if (value.kind !== 'function' && value.kind !== 'call' && value.kind !== 'list') return undefined;
  const { source } = value;
  const declared = declarationOf(value);
  const holder = holderOf(handler);
  const self = value.kind === 'function' ? value.self : undefined;
  if (!declared || source.file.startsWith('../') || (self && self !== holder?.value))
    return undefined;
  if (
    holder?.value.kind === 'object' &&
    holder.value.made &&
    !servesItsClass(holder.value, source, chains)
  )
    return undefined;

  const { node, name, id } = declared;
  const binding = id && source.bindings.get(id);
  const hasRouters = origins.findings.routers.some(({ layers }) =>
    layers.some((it) => it.source === source),
  );
  if (!hasRouters && !origins.isEntry(source)) return { source, node, name };
  if (!binding)
    return origins.isEntry(source) || !importBehind(handler) ? undefined : { source, node, name };
  if (exportNameOf(source, binding, origins) !== undefined) return { source, node, name };
  origins.converted(source, name).share(binding);
  return { source, node, name };
}

/** `GET /api/profiles/:username` is called getProfilesByUsername. */
function nameFor({ layer, prefixes, path }: Chain): string {
  const isWord = (it: string): boolean => !/:|^(?:api|v\d+|)$/.test(it);
  const last = /:(\w+)[^/]*\/?$/.exec(path)?.[1];
  const words = [
    ...joinPaths(prefixes).split('/').filter(isWord).slice(-1),
    ...path.split('/').filter((it) => isWord(it) && it !== last),
    last ? `by ${last}` : '',
  ];
  const name = capitalize(camelCase(words.join(' '))).replace(/[^\w]/g, '');
  return `${layer.method?.toLowerCase().replace('-', '') ?? 'handle'}${name || 'Index'}`;
}

/** Whether a handler is a function that is written in its route, as in `wrap(async (req, res) => {…})`. */
function isInline({ node, form }: Term): boolean {
  return form?.kind === 'call' ? form.args.some(isInline) : !form && isFunction(node);
}

/** A handler gets its tags where it is declared. An inline one becomes an export of its file. */
export function locateHandler(
  chain: Chain,
  chains: readonly Chain[],
  origins: Origins,
): HandlerLocation {
  const location = inPlace(chain, chains, origins);
  if (location) return location;
  const { handler, path } = chain;
  const { source, node } = handler;
  if (!isInline(handler) || !contains(chain.layer.node, node) || source !== chain.layer.source)
    throw new Refusal(
      `Its handler, ${excerptOf(handler)}, has no declaration that could take a tag. Export it from a controller as it is used here`,
    );
  const params = [...path.matchAll(/:(\w+)/g)].map(([, name]) => name!);
  const { name } = origins
    .converted(source, 'its inline handler')
    .lift(node, nameFor(chain), params);
  return { source, node, name, isLifted: true };
}
