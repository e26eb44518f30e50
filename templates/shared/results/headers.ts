/** The value of a header once `text` is set. `Vary` keeps the names that it had. */
export function mergedHeader(
  name: string,
  before: string | number | string[] | null | undefined,
  text: string,
): string {
  if (name !== 'vary' || !before) return text;
  const names =
    [before, text]
      .flat()
      .join()
      .match(/[^\s,]+/g) ?? [];
  return [...new Map(names.map((each) => [each.toLowerCase(), each])).values()].join(', ');
}

/** The `Content-Disposition` of a download. Only plain characters of its name stand as they are. */
export function attachment(name: string): string {
  const plain = name.replace(/[^ -~]|["%/\\]/g, '_');
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `attachment; filename="${plain}"${plain === name ? '' : `; filename*=UTF-8''${encoded}`}`;
}
