/* What runs docroute, where that is not Node. The output never depends on it. */

export const isBun = 'bun' in process.versions;
export const isDeno = 'deno' in process.versions;

/** Ends the hint for a type that cannot be found. The checker cannot see into Deno's own store of packages. */
export const INSTALL_ITS_PACKAGE = `install or generate the package that it comes from.${
  isDeno ? ' For that, set "nodeModulesDir": "auto" in deno.json, and run deno install.' : ''
}`;
