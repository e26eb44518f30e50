// Where a framework no longer has an internal that the support code reads, start-up fails.
import Router from '@koa/router';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { load } from '../../support/project.js';
import { APPS } from '../../support/serve.js';
import { generated } from './served.js';

const SOURCE = '/** @get /users/{id:\\d+} */ export const show = (id) => id;';
afterEach(() => void vi.restoreAllMocks());

describe.each(['express4', 'express5'] as const)('%s', (target) => {
  test("without a router's params, or a route's stack", async () => {
    const { Router: make } = load(target.replace('5', ''));
    const register = await generated(target, SOURCE);
    expect(() => register(Object.assign(make(), { params: undefined }))).toThrow(
      /checked against Express 4/,
    );

    const methods = target === 'express4' ? make : make.prototype;
    const { get } = methods;
    vi.spyOn(methods, 'get').mockImplementation(function (...args) {
      delete get.apply(this, args).stack[0].route.stack;
      return this;
    });
    expect(() => register(make())).toThrow(/checked against Express 4/);
  });
});

test('fastify, without any one of its symbols', async () => {
  const register = await generated('fastify', SOURCE);
  const { getOwnPropertySymbols } = Object;
  for (const name of ['fastify.Request', 'fastify.options', 'fastify.hooks']) {
    const app = APPS.fastify();
    vi.spyOn(Object, 'getOwnPropertySymbols').mockImplementation((owner) =>
      getOwnPropertySymbols(owner).filter(({ description }) => description !== name),
    );
    expect(() => register(app)).toThrow(`has no "${name}"`);
  }
});

test("koa, without a layer's stack", async () => {
  const register = await generated('koa', SOURCE);
  const { register: add } = Router.prototype;
  vi.spyOn(Router.prototype, 'register').mockImplementation(function (...args) {
    return Object.assign(add.apply(this, args), { stack: undefined });
  });
  expect(() => register(APPS.koa())).toThrow(/checked against @koa\/router 14/);
});
