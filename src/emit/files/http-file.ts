import { commonExports, type Dialect } from '../code/dialect.js';
import { Support } from './support-file.js';

export const HTTP_FILE = 'docroute/http';

const VALUES = ['HttpError', 'redirect', 'reply'];
const TYPES = ['Cookie', 'Reply', 'ReplyOptions'];

/** The file with `reply`, `redirect` and `HttpError`. It imports nothing, and is the same on every target. */
export function httpFile(dialect: Dialect): string {
  const exported = new Set(dialect.lang === 'ts' ? [...VALUES, ...TYPES] : VALUES);
  const { blocks } = new Support(['http']).declarations(VALUES, exported, dialect);
  return `${blocks.join('\n\n')}\n${commonExports(dialect, VALUES)}`;
}
