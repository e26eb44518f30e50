import type { Request, Response } from 'express';

/**
 * Shows a report
 * @get /reports/{id} name=report
 * @role(admin)
 * @owner accounts
 */
export function report(req: Request, res: Response): void {
  res.json({ id: req.params['id'], trace: res.locals['trace'] });
}
