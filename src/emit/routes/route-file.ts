import { InputError } from '../../base/errors.js';
import type { Form } from '../../model/route.js';
import { camelCase, capitalize } from '../../text/words.js';
import { commonExports, opening, type Dialect } from '../code/dialect.js';
import type { Imports } from '../code/imports.js';
import { conditional, indented } from '../code/layout.js';
import { quote } from '../code/literals.js';
import { toNative } from '../targets/native-path.js';
import { encodedPath, joinPath, type Target } from '../targets/target.js';
import { describeController, describeHandler } from './comments.js';
import { Expressions, type TableFacts } from './expressions.js';
import type { Block } from './prefixes.js';
import { optionsCode } from './route-options.js';

export interface RouteFileSettings extends TableFacts {
  target: Target;
  dialect: Dialect;
  /** `--env` has chosen the routes, so none is tested at run time. */
  envDecided: boolean;
  outOfOrder: ReadonlySet<Form>;
  /** Is told each helper that a route uses. */
  onHelper: (helper: string, form: Form) => void;
}

/** What routes.eta gets. Users' templates rely on it: docs/reference/templates.md describes each field. */
export interface RouteFileData {
  lang: Dialect['lang'];
  imports: string;
  functions: { name: string; opening: string; groups: GroupData[] }[];
  footer: string;
  /** The imports again: at the top, or at the end where they would push the routes off the screen. */
  top: string;
  end: string;
}

interface GroupData {
  comment: string;
  setup: string[];
  router: string;
  prefix: string;
  hasParams: boolean;
  routes: RouteData[];
}

interface RouteData {
  comment: string;
  code: string;
  condition: string;
  methods: string[];
  path: string;
  checks: string[];
  middleware: string[];
  handler: string;
  /** Only `code` holds all of it. */
  hasOptions: boolean;
}

const LONGEST_IMPORT_LIST = 24;

/** Prepares one route file. `routines` has the blocks of each of its functions. */
export function routeFileData(
  file: string,
  routines: readonly Block[][],
  imports: Imports,
  settings: RouteFileSettings,
): RouteFileData {
  const { dialect, target } = settings;
  const stem = camelCase(file).replace(/Routes$/, '');
  const base = /^\p{L}/u.test(stem) ? `${stem}Routes` : `routes${capitalize(stem)}`;
  const names = routines.map((_, index) => imports.name(index === 0 ? base : `${base}Late`));
  imports.types('Setup');
  for (const name of target.parameters) imports.name(name);
  // Classes and handlers keep their own names, so they are named before any constant is.
  for (const blocks of routines) {
    for (const { forms } of blocks) {
      for (const { route } of forms) {
        imports.of(route.handler.import);
        for (const step of route.middleware) imports.of(step.callable.import);
      }
    }
  }

  const functions = routines.map((blocks, index) => {
    const expressions = new Expressions(imports, target, settings);
    const groups = blocks.map((block, at) =>
      groupData(
        block,
        block.controller !== blocks[at - 1]?.controller,
        expressions,
        imports,
        settings,
      ),
    );
    const parameters = [
      'app',
      ...(target.nestsRouters ? ['router'] : []),
      ...(expressions.usesOptions ? ['options'] : []),
    ];
    const name = names[index]!;
    return {
      name,
      opening: opening(dialect, name, [[`{ ${parameters.join(', ')} }`, 'Setup']], index === 0),
      groups,
    };
  });
  const list = imports.render();
  // Only functions use what is imported, and they run after the whole file has loaded.
  const isLong = list.split('\n').length > LONGEST_IMPORT_LIST;
  return {
    top: isLong ? '// The imports are at the end of this file.' : list,
    end: isLong ? `\n${list}\n` : '',
    lang: dialect.lang,
    imports: list,
    functions,
    footer: commonExports(dialect, names),
  };
}

/** A template that builds routes from their parts would leave out a guard or a schema in silence. */
export function checkOptionsKept({ functions }: RouteFileData, text: string): void {
  for (const { routes } of functions.flatMap(({ groups }) => groups)) {
    const lost = routes.find(({ hasOptions, code }) => hasOptions && !text.includes(code));
    if (!lost) continue;
    throw new InputError(
      'template',
      `routes.eta leaves out the @routeOptions or @onRequest of ${lost.methods.join('|')} ${lost.path}.`,
      'Write route.code where route.hasOptions is true.',
    );
  }
}

function groupData(
  block: Block,
  isNew: boolean,
  expressions: Expressions,
  imports: Imports,
  settings: RouteFileSettings,
): GroupData {
  const { controller, prefix, forms } = block;
  let router = 'app';
  if (settings.target.nestsRouters) {
    const own = camelCase(controller.name).replace(/(?<=.)(?:Controller|Routes)$/, '');
    const where = capitalize(
      camelCase(
        prefix
          .filter((part) => !part.startsWith(':'))
          .slice(-2)
          .join(' '),
      ),
    );
    router = isNew
      ? imports.name(`${own}Routes`, `${own}Router`, `${own}Routes`)
      : imports.name(`${own}${where}Routes`);
  }
  const routes = forms.map((form, index) =>
    routeData(
      form,
      form.route.place !== forms[index - 1]?.route.place ||
        form.route.action !== forms[index - 1]?.route.action,
      router,
      prefix.length,
      expressions,
      settings,
    ),
  );
  return {
    comment: isNew ? describeController(controller) : '',
    setup: expressions.takeDeclarations(),
    router,
    prefix: prefix.length > 0 ? encodedPath(joinPath({ parts: prefix })) : '',
    hasParams: prefix.some((part) => part.startsWith(':')),
    routes,
  };
}

function routeData(
  form: Form,
  isNew: boolean,
  router: string,
  mounted: number,
  expressions: Expressions,
  settings: RouteFileSettings,
): RouteData {
  const { route } = form;
  const { target, dialect, onHelper } = settings;
  const { helper } = expressions;
  expressions.onHelper = (name) => onHelper(name, form);
  const condition = expressions.enter(settings.envDecided ? undefined : route.env);
  const { path, checks } = toNative(form, expressions);
  if (route.when.length > 0) checks.push(...expressions.predicates(route));
  path.parts = path.parts.slice(mounted);
  // The verb, the brackets and any keys around the steps take about this much.
  const frame = target.takesOptions ? 40 : 16;
  const taken = router.length + joinPath(path).length + checks.join(', ').length + frame;
  const { onRequest, middleware, handler } = expressions.steps(route, taken);
  const statements = target.register({
    form,
    router,
    path,
    checks,
    onRequest,
    options: route.options && optionsCode(route.options, expressions.imports),
    middleware,
    handler,
    helper,
    dialect,
    isOrdered: settings.outOfOrder.has(form),
  });
  return {
    comment: isNew ? describeHandler(route.description, route.action) : '',
    code: indented(statements.map((statement) => conditional(condition, statement)).join('\n')),
    condition,
    methods: route.methods,
    path: quote(joinPath(path)),
    checks,
    middleware,
    handler: indented(handler),
    hasOptions: onRequest.length > 0 || route.options !== undefined,
  };
}
