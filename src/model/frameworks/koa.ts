import type { Framework } from './framework.js';

export const koa = {
  title: 'Koa',
  packages: ['koa', '@koa/router'],
  typePackages: ['koa', '@koa/router'],
  targets: {
    koa: {
      package: '@koa/router',
      wanted: '14 or later',
      fits: ({ major }) => major >= 14,
      breaks: ['catch-all'],
    },
  },
  targetOf: (app) => ('allowedMethods' in app || 'createContext' in app ? 'koa' : undefined),
  parameters: { ctx: 'context', next: 'next' },
  members: {
    ofRequest: `app body cookies get header headers host hostname ip method originalUrl params path
      protocol query req request res response socket state url`,
    ofRequestOnly: '',
    ofResponse: '',
    preparing: '',
    reading: '',
    sendingLater: '',
    contextSending: 'back redirect render',
    contextAssigned: 'body respond status',
  },
  // The checker sees the context as a tangle of intersections, so the source text is read.
  bodyType: { in: 'context argument', types: ['ParameterizedContext', 'RouterContext'], index: 2 },
} satisfies Framework;
