import { defineConfig } from 'docroute';
import { Role } from './tags/role.js';

export default defineConfig({ tags: [Role] });
