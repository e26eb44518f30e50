import { answers } from '../model/methods.js';
import { wholeValue } from '../model/path/pattern.js';
import { formatTemplate, variablesIn, type Segment } from '../model/path/segments.js';
import { matchTemplate } from '../model/path/template.js';
import type { Form, Route } from '../model/route.js';

export interface MatchRequest {
  method: string;
  /** Percent-encoded, without the query. */
  path: string;
  /** Absent where only a path is known. */
  origin?: { hostname: string; scheme: string; port: number };
  /** The values of the environment variables that hosts come from. */
  variables?: Record<string, string | undefined>;
  /** As Express and Koa do by default: ignore letter case and a trailing slash. */
  lenient?: boolean;
}

/** How one route whose path has the request's shape fares. */
export interface Attempt {
  route: Route;
  params: Record<string, string>;
  /** Why it does not match. Empty if it does. */
  failures: string[];
}

/** Tries a request against every form, in match order. `@when` and `@env` are left to the caller. */
export function attempts(forms: readonly Form[], request: MatchRequest): Attempt[] {
  const parts = request.path.split('/').slice(1).map(decode);
  const found: Attempt[] = [];
  for (const { route, segments } of forms) {
    const attempt: Attempt = { route, params: { ...route.defaults }, failures: [] };
    if (!fitPath(segments, parts, request.lenient ?? false, attempt)) continue;
    if (!answers(route.methods, request.method)) {
      attempt.failures.push(`it answers ${route.methods.join(', ')}, not ${request.method}`);
    }
    fitOrigin(request, attempt);
    found.push(attempt);
  }
  return found;
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function fitPath(segments: Segment[], all: string[], lenient: boolean, attempt: Attempt): boolean {
  const open = segments.at(-1)?.kind === 'rest';
  const dropsSlash = all.at(-1) === '' && !open && (lenient || all.length === 1);
  const parts = dropsSlash ? all.slice(0, -1) : all;
  if (open ? parts.length < segments.length - 1 : parts.length !== segments.length) return false;

  return segments.every((segment, index) => {
    const value = segment.kind === 'rest' ? parts.slice(index).join('/') : parts[index]!;
    if (segment.kind === 'literal') {
      return lenient ? value.toLowerCase() === segment.text.toLowerCase() : value === segment.text;
    }
    if (segment.kind === 'mixed' || (segment.kind === 'rest' && segment.template)) {
      const template = segment.template!;
      // A value with no slash has been tried as one segment.
      if (segment.kind === 'rest' && !value.includes('/')) return false;
      const params = matchTemplate(template, value, lenient ? 'segment in any case' : 'segment');
      if (params) Object.assign(attempt.params, Object.fromEntries(params));
      else attempt.failures.push(`"${value}" does not fit ${formatTemplate(template)}`);
      return true;
    }
    if (value === '' && segment.kind === 'param') return false;
    attempt.params[segment.name] = value || (attempt.params[segment.name] ?? '');
    if (segment.pattern !== undefined && !wholeValue(segment.pattern).test(value)) {
      attempt.failures.push(
        `${segment.name} is "${value}", which does not match ${segment.pattern}`,
      );
    }
    return true;
  });
}

function fitOrigin(
  { origin, variables }: MatchRequest,
  { route, params, failures }: Attempt,
): void {
  const { domain, schemes, port } = route;
  if (domain) {
    const configured = domain.variable && variables?.[domain.variable];
    const fixed = configured && variablesIn(domain.template).length === 0;
    const template = fixed ? [configured] : domain.template;
    const found = origin && matchTemplate(template, origin.hostname, 'host');
    if (found) Object.assign(params, Object.fromEntries(found));
    else failures.push(`it needs the host ${formatTemplate(template) || `in ${domain.variable}`}`);
  }
  if (schemes && !schemes.includes(origin?.scheme ?? '')) {
    failures.push(`it needs the scheme ${schemes.join(' or ')}`);
  }
  if (port !== undefined && port !== origin?.port) failures.push(`it needs the port ${port}`);
}
