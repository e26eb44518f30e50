import type { Node } from 'oxc-parser';
import { UPLOAD_METHODS, type UploadCall } from '../../../model/upload-call.js';
import { calleeName, dottedName, keyName, unwrap } from '../ast/expressions.js';

/** The field names in `'avatar'` or `[{ name: 'avatar' }, { name: 'photos' }]`. */
function fieldsIn(argument: Node | null | undefined): string[] {
  const node = argument && unwrap(argument);
  if (node?.type === 'Literal') return typeof node.value === 'string' ? [node.value] : [];
  if (node?.type === 'ArrayExpression') return node.elements.flatMap(fieldsIn);
  if (node?.type !== 'ObjectExpression') return [];
  return node.properties.flatMap((each) =>
    each.type === 'Property' && keyName(each.key, each.computed) === 'name'
      ? fieldsIn(each.value)
      : [],
  );
}

/** Reads a call that is spelled as multer's are, such as `upload.single('avatar')`, or one in an array. */
export function uploadCallIn(node: Node | null): UploadCall | undefined {
  if (node?.type === 'ArrayExpression') return node.elements.map(uploadCallIn).find(Boolean);
  if (node?.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const method = calleeName(node);
  if (method === undefined || !UPLOAD_METHODS.includes(method)) return undefined;
  const object = unwrap(node.callee.object);
  const on = dottedName(object.type === 'CallExpression' ? object.callee : object);
  return on === undefined ? undefined : { on, method, fields: fieldsIn(node.arguments[0]) };
}
