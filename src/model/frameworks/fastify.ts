import type { Framework } from './framework.js';

export const fastify = {
  title: 'Fastify',
  packages: ['fastify'],
  typePackages: ['fastify'],
  targets: {
    fastify: {
      package: 'fastify',
      wanted: '5 or later',
      fits: ({ major }) => major >= 5,
      breaks: ['host', 'port', 'method'],
    },
  },
  targetOf: (app) => ('hasConstraintStrategy' in app ? 'fastify' : undefined),
  parameters: { request: 'request', reply: 'response' },
  members: {
    ofRequest: `body cookies headers host hostname ip log method originalUrl params protocol query
      raw server socket url`,
    ofRequestOnly: '',
    ofResponse: 'send',
    preparing: 'clearCookie code header headers removeHeader setCookie status type',
    reading: 'elapsedTime getHeader getHeaders hasHeader log request sent server statusCode',
    sendingLater: 'download hijack sendFile view',
    contextSending: '',
    contextAssigned: '',
  },
  bodyType: { in: 'response field', type: 'FastifyReply', field: 'Reply' },
} satisfies Framework;
