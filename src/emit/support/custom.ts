import { unique } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { bareName, isType, type ModuleImport, type SupportModule } from './modules.js';
import { RELEASED_HELPERS } from './released-helpers.js';

/** What a support.eta may replace. No support module uses one of these that it declares itself. */
const REPLACEABLE = `answer partOf check rest originOf step setPart setStatus afterResponse deferred
  setResponseHeader requestMethod whenClientLeaves hasAnswered preparedBy endsByItself
  Incoming Exchange App`.split(/\s+/);

/** What it may call besides. Their modules import nothing that it could replace, so there is no circle. */
const CALLABLE = ['andThen', 'isThenable', 'toError', 'runTerminate', 'locatorOf', 'problemText'];

const DECLARATION =
  /^(?:export\s+)?((?:async\s+)?(function|const|let|class|type|interface)\s+([\w$]+))/gm;

/** A name that is called, or one that stands where a type would. */
const USE = /(?<![.\w$])[A-Za-z_$][\w$]*(?=[(<])|(?<=[:<] ?|extends |as )[A-Z]\w*/g;

function isGone(name: string): boolean {
  return RELEASED_HELPERS.has(name) && !REPLACEABLE.includes(name) && !CALLABLE.includes(name);
}

function gone(verb: string, name: string): InputError {
  return new InputError(
    'template',
    `support.eta ${verb} ${name}, a helper that the generated code no longer has in that form.`,
    'Keep to the functions that docs/reference/templates.md in the docroute package lists.',
  );
}

/** Makes a module of what a support.eta gives, with imports for what it uses of the support code. */
export function customModule(
  template: string,
  modules: ReadonlyMap<string, SupportModule>,
): SupportModule {
  const code = template.replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '');
  const count = (pattern: string): number =>
    code.match(new RegExp(`(?<![.\\w$])${pattern}`, 'g'))?.length ?? 0;
  const declared: string[] = [];
  const exports: string[] = [];
  const text = template
    .trim()
    .replace(DECLARATION, (_, start: string, keyword: string, name: string) => {
      declared.push(name);
      // A declaration that the template itself never uses can only be meant as a replacement.
      if (RELEASED_HELPERS.has(name) && !REPLACEABLE.includes(name) && count(`${name}\\b`) < 2)
        throw gone('replaces', name);
      if (!REPLACEABLE.includes(name)) return start;
      exports.push(/type|interface/.test(keyword) ? `type ${name}` : name);
      return `export ${start}`;
    });

  const ownImports =
    template
      .match(/^import\s[^'"]*/gm)
      ?.join(' ')
      .match(/[\w$]+/g) ?? [];
  const imports: ModuleImport[] = [];
  for (const name of unique(code.match(USE) ?? [])) {
    if (declared.includes(name) || (ownImports as string[]).includes(name)) continue;
    // A local variable or a parameter stands somewhere without a call, too.
    if (isGone(name) && count(`${name}\\b(?![(<])`) + count(`function ${name}\\b`) === 0)
      throw gone('calls', name);
    const found = importFor(name, modules);
    if (found) imports.push(found);
  }
  return { comment: '', imports, exports, lacks: [], ts: `${text}\n`, js: `${text}\n` };
}

/** The import of a helper or a type of the support code, or of what that imports from its framework. */
function importFor(
  name: string,
  modules: ReadonlyMap<string, SupportModule>,
): ModuleImport | undefined {
  const isIt = (each: string): boolean => bareName(each) === name;
  for (const { from, names } of [...modules.values()].flatMap(({ imports }) => imports)) {
    const found = names.find(isIt);
    const isOffered =
      !from.startsWith('.') || REPLACEABLE.includes(name) || CALLABLE.includes(name);
    if (found && (isOffered || isType(found))) return { from, names: [found] };
  }
  return undefined;
}

/** The names that a custom module takes over, each with its export that does so. */
export function replacedBy({ exports }: SupportModule): [name: string, replacement: string][] {
  const names = exports.map((name): [string, string] => [bareName(name), bareName(name)]);
  // The manual promises that `answer` gets streams too.
  return exports.includes('answer') ? [...names, ['answerStream', 'answer']] : names;
}
