import { HttpError } from '../routes/docroute/http.js';

export interface User {
  name: string;
}

/** @provides user @fromHeader(authorization) */
export function currentUser(authorization?: string): User {
  if (!authorization) throw new HttpError(401, 'Sign in first.');
  return { name: authorization.replace('Bearer ', '') };
}
