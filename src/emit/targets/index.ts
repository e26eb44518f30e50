import type { TargetName } from '../../model/frameworks/index.js';
import { quote } from '../code/literals.js';
import { byVerb, express4, express5 } from './express.js';
import { fastify } from './fastify.js';
import { hono } from './hono.js';
import { koa } from './koa.js';
import { joinPath, type Target } from './target.js';

const BUILT_IN: Record<TargetName, Target> = { express4, express5, fastify, koa, hono };

/** A built-in target, or else a user's own, whose routes look like Express's unless its template says otherwise. */
export function targetNamed(name: string): Target {
  return (
    Object.values(BUILT_IN).find((target) => target.name === name) ?? {
      name,
      folders: ['shared', 'custom'],
      parameters: ['req', 'res', 'next'],
      // A framework with a context passes `next` second.
      objects: { ...express5.objects, next: ['(next ?? res)', 3] },
      nestsRouters: false,
      lenient: false,
      register: (code) => byVerb(code, quote(joinPath(code.path))),
      // Only the framework knows what it does with the result of a handler that holds its objects.
      adapt: (call) => {
        if (!call.sends || call.transform) return call;
        return call.native ? undefined : { ...call, sends: undefined };
      },
      repeats: ({ route }) => route.methods.length > 1,
    }
  );
}
