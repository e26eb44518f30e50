import type { RequestHandler } from 'express';
import { currentRoute } from '../routes/docroute/support.js';

export const paidPlan: RequestHandler = (req, res, next) => {
  if (req.get('X-Plan') === currentRoute(req)?.meta['plan']) next();
  else res.sendStatus(402);
};
