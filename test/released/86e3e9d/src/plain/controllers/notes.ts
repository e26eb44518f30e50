import type { IncomingMessage } from 'node:http';
import { z } from 'zod';

export const Search = z.object({ text: z.string().trim() });

export const logged: unknown[] = [];

export class Log {
  terminate(req: IncomingMessage): void {
    logged.push(req.url);
  }
}

/** @get /notes/{id} @where(id='\d+') @middleware Log */
export const show = (id: number) => ({ id });

/** @post /notes @status(201) */
export const add = (body: { text: string }) => body;

/** @post /search @validate(body=Search) */
export const search = (body: z.infer<typeof Search>) => body;

/** @get /files/{path*} */
export const file = (path: string) => path;

/** @get /admin @domain(admin.example) */
export const admin = () => 'admin';
