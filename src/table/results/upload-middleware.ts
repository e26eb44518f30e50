import { isRecord } from '../../base/collections.js';
import { literalOf } from '../../model/expression.js';
import type { Middleware } from '../../model/route.js';
import type { Sources } from '../../model/source.js';
import { UPLOAD_METHODS, type UploadCall } from '../../model/upload-call.js';
import { definitionOf, functionOf } from '../../symbols/definitions.js';
import { declarationOf, findLocal } from '../../symbols/lookup.js';

const MULTER = /^(?:@koa\/|fastify-)?multer$/;

function importsMulter(file: string | undefined, sources: Sources): boolean {
  return file !== undefined && sources.read(file).imports.some(({ from }) => MULTER.test(from));
}

/** The call in a tag such as `@middleware upload.single('avatar')`. */
function callInTag({ made }: Middleware, sources: Sources): UploadCall | undefined {
  if (made?.kind !== 'chain' || made.head.kind !== 'reference') return undefined;
  const [member, call] = made.suffixes.slice(-2);
  if (!member || !call || !('member' in member) || !('args' in call)) return undefined;
  if (!UPLOAD_METHODS.includes(member.member)) return undefined;
  const source = made.head.import;
  const isMulter = source.package
    ? MULTER.test(source.from)
    : importsMulter(declarationOf(sources, source)?.file, sources);
  const fields = [call.args[0] && literalOf(call.args[0])]
    .flat()
    .map((each) => (isRecord(each) ? each.name : each))
    .filter((name) => typeof name === 'string');
  return isMulter ? { on: source.name, method: member.member, fields } : undefined;
}

/** The call behind a constant such as `toDisk = upload.single('video')`. */
function callInSource({ callable }: Middleware, sources: Sources): UploadCall | undefined {
  const found = functionOf(callable, sources);
  if (!found) return undefined;
  const { file, member } = found.member.upload ? found : definitionOf(found, sources);
  if (!member.upload || importsMulter(file, sources)) return member.upload;
  const instance = findLocal(sources, file, member.upload.on);
  const isMulter = typeof instance === 'object' && importsMulter(instance.file, sources);
  return isMulter ? member.upload : undefined;
}

/**
 * The call of multer that made one of a route's middleware. An instance counts as multer's where the
 * file that declares it imports that package.
 */
export function uploadCallOf(middleware: Middleware[], sources: Sources): UploadCall | undefined {
  return middleware
    .map((step) => callInTag(step, sources) ?? callInSource(step, sources))
    .find(Boolean);
}
