import type { NextFunction, Request, RequestHandler, Response } from 'express';

type Authed = Request & { user: string };
interface ById {
  id: string;
}

export const signIn: RequestHandler = (req, _res, next) => {
  (req as Authed).user = 'ann';
  next();
};

export function needsUser(req: Authed, _res: Response, next: NextFunction) {
  next(req.user ? undefined : new Error('no user'));
}

/** @group /typed middleware='signIn, needsUser' */
export class TypedController {
  /** @get /user */
  user(req: Authed, res: Response) {
    res.json({ user: req.user });
  }

  /** @get /params/{id:\d+} */
  async params(req: Request<ById>, res: Response<ById>): Promise<Response> {
    return res.json({ id: req.params.id });
  }

  /** @get /bound/{id} status=202 */
  bound(id: number, req: Request, res: Response) {
    res.json({ id, method: req.method });
  }
}

/** @get /typed/function/{id} */
export const plain: RequestHandler<{ id: string }> = (req, res) =>
  void res.json({ id: req.params.id });
