import type { Framework } from './framework.js';

const hint = 'Pass --target express, which goes by the version.';

export const express = {
  title: 'Express',
  packages: ['express'],
  typePackages: ['express', 'express-serve-static-core'],
  targets: {
    express4: {
      package: 'express',
      wanted: '4',
      fits: ({ major }) => major <= 4,
      breaks: ['catch-all'],
      hint,
    },
    express5: {
      package: 'express',
      wanted: '5',
      fits: ({ major }) => major >= 5,
      breaks: ['catch-all', 'port'],
      hint,
    },
  },
  targetOf(app) {
    if (typeof app !== 'function' || !('use' in app)) return undefined;
    return 'lazyrouter' in app || 'process_params' in app ? 'express4' : 'express5';
  },
  parameters: {
    req: 'request',
    request: 'request',
    res: 'response',
    response: 'response',
    next: 'next',
  },
  members: {
    ofRequest: `app auth baseUrl body cookies file files get header headers host hostname ip method
      originalUrl params path protocol query res session signedCookies socket url user`,
    ofRequestOnly: '',
    ofResponse: 'json send sendStatus setHeader writeHead',
    preparing: `append appendHeader attachment clearCookie contentType cookie header links location
      on once removeHeader set setHeader status type vary`,
    reading: `app get getHeader getHeaders hasHeader headersSent locals req statusCode
      statusMessage`,
    sendingLater: 'download render sendFile sendfile',
    contextSending: '',
    contextAssigned: '',
  },
  bodyType: { in: 'response argument', type: 'Response', package: 'express' },
} satisfies Framework;
