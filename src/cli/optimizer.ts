/** With fewer controllers, a run is over before V8's optimizing compiler could pay for itself. */
const WORTH_OPTIMIZING = 200;
/** Even a large run is over before these steps of it could. */
const COSTLY_STEPS = ['turbo-inlining', 'turbo-loop-peeling'];

/** Sets V8 up for a single run. Returns a function that undoes it, since compiled code is kept only under V8's own flags. */
export function optimizeLightly(controllers = Infinity): () => void {
  const v8 = process.getBuiltinModule('node:v8');
  const flags = controllers < WORTH_OPTIMIZING ? ['opt'] : COSTLY_STEPS;
  for (const flag of flags) v8.setFlagsFromString(`--no-${flag}`);
  return () => flags.forEach((flag) => v8.setFlagsFromString(`--${flag}`));
}
