import { defineConfig } from 'docroute';

export default defineConfig({
  strict: true,
  unknownFields: 'strip',
  trimResults: true,
  folderPrefixes: false,
  templates: 'templates',
  openapi: {
    output: 'openapi.json',
    info: { title: 'Albums' },
    servers: ['https://albums.example'],
    security: { user: { type: 'http', scheme: 'bearer' } },
  },
});
