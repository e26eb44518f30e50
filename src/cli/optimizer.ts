/** A single run is over before these steps of V8's optimizing compiler could pay for themselves. */
const COSTLY_STEPS = ['turbo-inlining', 'turbo-loop-peeling'];

export function optimizeLightly(): void {
  const v8 = process.getBuiltinModule('node:v8');
  for (const step of COSTLY_STEPS) v8.setFlagsFromString(`--no-${step}`);
}
