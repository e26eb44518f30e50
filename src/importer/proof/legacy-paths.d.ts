declare module 'path-to-regexp-legacy' {
  export default function pathToRegexp(
    path: string,
    keys: { name: string | number }[],
    options: { end: boolean; strict: boolean; sensitive: boolean },
  ): RegExp;
}
