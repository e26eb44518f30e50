/** The last doc comment in the white space and comments that start at `from`, with its offset. */
export function docCommentAt(text: string, from: number): { text: string; at: number } | undefined {
  const trivia = /\s+|\/\/.*|\/\*[^]*?\*\//y;
  let found: { text: string; at: number } | undefined;
  trivia.lastIndex = from;
  for (let match = trivia.exec(text); match; match = trivia.exec(text))
    if (/^\/\*\*[^*/]/.test(match[0])) found = { text: match[0], at: match.index };
  return found;
}
