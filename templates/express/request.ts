import type { IRouter, NextFunction, Request, Response } from 'express';
import type { RequestPart } from '../shared/exchange.js';
import { parsedBody } from '../shared/handlers/parsed-body.js';

export type Incoming = Request;

export type Exchange = [req: Request, res: Response, next: NextFunction];

/** An Express app or router. */
export type App = IRouter;

export function originOf(req: Request): { host: string; scheme: string } {
  return { host: req.host ?? '', scheme: req.protocol };
}

export function partOf(req: Request, part: RequestPart): unknown {
  const isParsed = Object.prototype.hasOwnProperty.call(req, 'body');
  return part === 'body'
    ? parsedBody(req.body, req.headers, isParsed ? undefined : 'express.json()')
    : req[part];
}

export function setPart(
  req: Request,
  part: Exclude<RequestPart, 'headers'>,
  parsed: unknown,
): void {
  const value = part === 'params' ? { ...req.params, ...(parsed as object) } : parsed;
  Object.defineProperty(req, part, { value, writable: true, enumerable: true, configurable: true });
}
