import { escapeRegex } from '../path/pattern.js';
import type { Template, TypeNode } from './graph.js';

const NUMBER = String.raw`-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`;
const HOLES: Record<Template['holes'][0], string> = {
  string: '.*',
  number: NUMBER,
  bigint: String.raw`-?\d+`,
  Uppercase: '[^a-z]*',
  Lowercase: '[^A-Z]*',
  Capitalize: '(?:[^a-z].*)?',
  Uncapitalize: '(?:[^A-Z].*)?',
};

/** Regexes that the text of a number or of a template literal type has to match, all of them. */
export function textPatternsOf(node: TypeNode): string[] {
  if (node.kind === 'number') return [`^${NUMBER}$`];
  return (node.kind === 'string' ? (node.templates ?? []) : []).map(({ texts, holes }) => {
    const parts = texts.map((text, at) => escapeRegex(text) + (holes[at] ? HOLES[holes[at]] : ''));
    return `^${parts.join('')}$`;
  });
}
