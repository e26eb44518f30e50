import { defineConfig } from 'docroute';
import { Role, Webhook } from './tags/tags.js';

export default defineConfig({
  path: ['src/controllers'],
  ignore: '**/*.draft.ts',
  out: 'src/routes',
  target: 'express',
  lang: 'ts',
  module: 'esm',
  importExtension: 'js',
  strict: true,
  cache: true,
  poll: false,
  tags: [Role, new Webhook()],
  ignoreTags: ['owner'],
  prefix: 'api',
  middleware: {
    paths: 'src/middleware',
    aliases: { signedIn: './src/middleware/guards.ts#auth' },
    groups: { staff: ['signedIn', 'trace:staff'] },
    global: ['trace:global'],
  },
  groups: {
    shop: { prefix: 'shop', name: 'shop' },
    orders: { parent: 'shop', prefix: 'orders', middleware: 'signedIn' },
  },
  versions: { v1: { default: false, middleware: 'trace:v1' } },
  defaultFile: 'main',
  defaultMethods: 'GET',
  anyMethods: ['GET', 'POST'],
  templates: 'templates',
});
