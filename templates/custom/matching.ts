import type { Callback } from './callbacks.js';
import type { Incoming } from './framework.js';

/** The check that puts a catch-all's value under its name. */
export declare function rest(name: string): Callback;

/** The host, with any port, and the scheme, as far as the app trusts its proxies. */
export declare function originOf(request: Incoming): { host: string; scheme: string };
