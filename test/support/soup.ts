import fc from 'fast-check';

export const seed = 2026;
export const soup = (pieces: string[], maxLength = 14) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));
export const SYNTAX = [
  ...'()[]{}<>\'"`\\/:=,|?*+.^$-@ \n‘“（，',
  'a',
  'id',
  'GET',
  'name',
  '\\d',
  '%',
  '%2F',
  '5',
  '*\\/',
  '__proto__',
  '文',
];
