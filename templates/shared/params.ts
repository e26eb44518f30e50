import { partOf, type Incoming } from './framework.js';
import { read, type Decoded, type Selection } from './request.js';

export async function decodeParams(request: Incoming): Promise<Decoded> {
  // The router has decoded the value, so only the URL tells a comma between items from a %2C within one.
  const itemsOf = (text: string): string[] => {
    const { originalUrl, req, url } = request as { originalUrl?: string; req?: { url?: string }; url?: string };
    const segments = (originalUrl ?? url ?? req?.url ?? '').replace(/\?.*/, '').split('/');
    return (
      segments
        .find((segment) => unescaped(segment) === text)
        ?.split(',')
        .map(unescaped) ?? [text]
    );
  };
  return { value: await partOf(request, 'params'), isText: true, itemsOf };
}

export async function decodeHeaders(request: Incoming): Promise<Decoded> {
  // A header that is sent twice arrives with a comma too.
  const itemsOf = (text: string): string[] => text.split(',').flatMap((item) => item.trim() || []);
  return { value: await partOf(request, 'headers'), isText: true, itemsOf };
}

/** Text with a malformed `%` stays as it is. */
export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function fromRoute<T>(request: Incoming, ...wanted: Selection<T>): Promise<T> {
  return read(request, 'params', decodeParams, wanted);
}

export function fromHeader<T>(request: Incoming, ...wanted: Selection<T>): Promise<T> {
  return read(request, 'headers', decodeHeaders, wanted);
}
