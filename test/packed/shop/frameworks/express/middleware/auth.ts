import type { RequestHandler } from 'express';

export const auth: RequestHandler = (req, res, next) => {
  if (req.get('Authorization')) next();
  else res.sendStatus(401);
};
