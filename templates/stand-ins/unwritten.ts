// The type checker reads this in place of a project's docroute/support, and of its docroute/urls where
// a first run has not written that yet. A handler's result may hold what their functions give.
export { currentRoute, type CurrentRoute } from '../public/support.js';

export declare function route(name: string, ...rest: unknown[]): string;
