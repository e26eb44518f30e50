/** `import()`, under a name, so that the build can replace it in a script, which has none of its own. */
export function importModule(specifier: string): Promise<unknown> {
  return import(specifier);
}
