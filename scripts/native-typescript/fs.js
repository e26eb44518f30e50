export * from 'typescript/fs';
