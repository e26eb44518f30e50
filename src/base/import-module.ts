/** `import()` for a module that is not bundled. The CLI's bundle cannot hold that itself: see `compile-cache.ts`. */
export function importModule<Module>(specifier: string): Promise<Module> {
  return import(specifier) as Promise<Module>;
}
