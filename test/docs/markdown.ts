// Reads a page as GitHub does, with a parser of GitHub Flavored Markdown.
import GithubSlugger from 'github-slugger';
import { marked, type MarkedToken, type Token, type Tokens } from 'marked';

/** The blocks and spans of a text at every depth, in the order in which they stand. */
function tokensIn(markdown: string): MarkedToken[] {
  const all: Token[] = [];
  void marked.walkTokens(marked.lexer(markdown), (token) => void all.push(token));
  return all as MarkedToken[];
}

export function anchorsIn(markdown: string): string[] {
  const slugger = new GithubSlugger();
  return tokensIn(markdown).flatMap((token) =>
    token.type === 'heading' ? [slugger.slug(token.text)] : [],
  );
}

/** Where the links and the pictures of a text lead. */
export function targetsIn(markdown: string): string[] {
  return tokensIn(markdown).flatMap((token) => {
    if (token.type === 'link' || token.type === 'image') return [token.href];
    if (token.type !== 'html') return [];
    return [...token.text.matchAll(/\b(?:src|href)="(.*?)"/g)].map(([, target]) => target);
  });
}

/** A renderer drops the cells that a row has too many, as after a `|` in code with no backslash. */
const isRagged = ({ raw, header }: Tokens.Table) =>
  raw
    .trim()
    .split('\n')
    .some((row) => row.split(/(?<!\\)\|/).length !== header.length + 2);

function mistakeIn(token: MarkedToken): string | undefined {
  if (token.type === 'code' && (!token.lang || /^```./m.test(token.text))) return 'a stray fence';
  if (token.type === 'code' && !token.raw.trimEnd().endsWith('```')) return 'a stray fence';
  if (token.type === 'table' && isRagged(token)) return 'a row with the wrong number of cells';
  if (token.type === 'text' && !token.tokens && /^\||`|\*\*|\]\(/m.test(token.text))
    return 'markup that is shown as text';
  if (token.type === 'html' && !/^<(?:!--|\/?(?:img|br|kbd|details|summary)\b)/.test(token.text))
    return 'text that is hidden as HTML';
}

/** What a reader would see in another way than the author meant, each with its first line. */
export function mistakesIn(markdown: string): string[] {
  return tokensIn(markdown).flatMap((token) => {
    const mistake = mistakeIn(token);
    return mistake ? [`${mistake}: ${token.raw.split('\n')[0]}`] : [];
  });
}
