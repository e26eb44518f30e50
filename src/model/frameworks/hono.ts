import type { Framework } from './framework.js';

export const hono = {
  title: 'Hono',
  packages: ['hono'],
  typePackages: ['hono'],
  targets: {
    hono: {
      package: 'hono',
      wanted: '4.8 or later',
      fits: ({ major, minor }) => major > 4 || (major === 4 && minor >= 8),
      breaks: ['catch-all'],
    },
  },
  targetOf: (app) => ('fetch' in app && 'routes' in app ? 'hono' : undefined),
  parameters: { c: 'context', next: 'next' },
  members: {
    ofRequest: 'body env get header json req res text var',
    ofRequestOnly: `arrayBuffer blob formData method param parseBody path queries query raw
      routePath url valid`,
    ofResponse: '',
    preparing: '',
    reading: '',
    sendingLater: '',
    contextSending: 'body html json newResponse notFound redirect render text',
    contextAssigned: 'res',
  },
  bodyType: { in: 'result fields', body: '_data', status: '_status', format: '_format' },
} satisfies Framework;
