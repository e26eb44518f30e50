import { defineConfig } from 'docroute';
import { Role } from './tags/role.js';

export default defineConfig({
  tags: [Role],
  openapi: {
    output: 'openapi.json',
    security: {
      auth: [
        { type: 'http', scheme: 'bearer', description: 'Try author-token or admin-token.' },
        { type: 'apiKey', in: 'cookie', name: 'sid', description: 'POST /session sets it.' },
      ],
      user: 'auth',
    },
  },
});
