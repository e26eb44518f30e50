import { defineConfig, type Config } from 'docroute';

const safe: Config = { strict: true, unknownFields: 'strip', trimResults: true };

export default defineConfig(safe);
