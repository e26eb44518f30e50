/** The room for a statement of a route file, which leaves some for indentation within 120 columns. */
export const STATEMENT_WIDTH = 114;

export function indented(code: string): string {
  return code.replaceAll('\n', '\n  ');
}

/**
 * Items between two brackets: in a row where that fits `width`, and else one a line. In a row, only
 * the last item may span lines, as a function with a body does.
 */
export function listed(
  opening: string,
  items: readonly string[],
  closing: string,
  width = STATEMENT_WIDTH,
): string {
  const gap = opening.endsWith('{') && items.length > 0 ? ' ' : '';
  const row = `${opening}${gap}${items.join(', ')}${gap}${closing}`;
  if (items.length === 0 || (row.length <= width && !row.includes('\n'))) return row;
  const lines = row.split('\n');
  const isLastOpen = gap === '' && !items.slice(0, -1).some((item) => item.includes('\n'));
  if (isLastOpen && lines[0]!.length <= width && lines.at(-1)!.length <= width) return row;
  return `${opening}\n${items.map((item) => `  ${indented(item)},\n`).join('')}${closing}`;
}

/** Text broken at spaces into lines that fit. */
export function filled(text: string): string[] {
  if (text.length <= STATEMENT_WIDTH) return [text];
  return text.match(new RegExp(`\\S.{0,${STATEMENT_WIDTH - 3}}(?= |$)|\\S+`, 'g'))!;
}

/** A statement that runs only if `condition` holds, unless that is empty. */
export function conditional(condition: string, statement: string): string {
  if (condition === '') return statement;
  const line = `if (${condition}) ${statement}`;
  return line.length <= STATEMENT_WIDTH && !line.includes('\n')
    ? line
    : `if (${condition}) {\n  ${indented(statement)}\n}`;
}
