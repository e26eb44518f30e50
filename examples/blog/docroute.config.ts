import { defineConfig } from 'docroute';
import { Role } from './tags/role.js';

export default defineConfig({
  tags: [Role],
  requireGuard: ['user'],
  openapi: {
    output: 'openapi.json',
    security: {
      user: [
        { type: 'http', scheme: 'bearer', description: 'Try author-token or admin-token.' },
        { type: 'apiKey', in: 'cookie', name: 'sid', description: 'POST /session sets it.' },
      ],
    },
  },
});
