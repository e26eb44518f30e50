/** @group /users */
export class UserController {
  /** List users @get / */
  index() {
    return [{ id: 1, name: 'Ada' }];
  }

  /**
   * Show one user
   * @get /{id}
   * @middleware auth
   */
  show(id: number) {
    return { id, name: 'Ada' };
  }
}
