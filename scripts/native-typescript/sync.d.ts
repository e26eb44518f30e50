export * from 'typescript/sync';
