import type { Callback } from '../shared/callback.js';
import type { Check } from '../shared/exchange.js';

export function check(test: Check): Callback {
  return test;
}

export function rest(name: string): Callback {
  return check((params) => {
    params[name] = params['*'] ?? '';
    delete params['*'];
    return true;
  });
}
