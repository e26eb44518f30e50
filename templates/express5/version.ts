import type { IRouter, RequestHandler } from 'express';

/** Express 5 hands a rejection to the error handler by itself. */
export const passRejection = (handle: RequestHandler): RequestHandler => handle;

export const mountOn = (parent: IRouter, prefix: string, router: IRouter): IRouter => parent.use(prefix || '/', router);
