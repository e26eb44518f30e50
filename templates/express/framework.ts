import type { NextFunction, Request, Response } from 'express';
import type { Answer, RequestPart } from './callbacks.js';
import { jsonText } from './json.js';

export type Incoming = Request;

export type Exchange = [req: Request, res: Response, next: NextFunction];

export function partOf(req: Incoming, part: RequestPart): unknown {
  return req[part];
}

export function answer([, res]: Exchange, { value, status, type }: Answer): unknown {
  if (status !== undefined) res.status(status);
  if (value === undefined) res.end();
  else if (typeof value === 'string') res.type(type ?? res.get('Content-Type') ?? 'text/plain').send(value);
  else if (value instanceof Uint8Array) res.send(Buffer.from(value));
  else sendJson(res, value);
  return undefined;
}

function sendJson(res: Response, value: unknown): void {
  try {
    res.json(value);
  } catch {
    res.json(JSON.parse(jsonText(value)));
  }
}
