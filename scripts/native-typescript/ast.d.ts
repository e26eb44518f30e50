export * from 'typescript/ast';
