import { expect, test } from 'vitest';
import { doc, Project, scanned } from '../support/project.js';

const handler = (...tags: string[]) => `${doc(...tags)}export function a(req, res) {}`;

test.each([
  ['@route PURGE /cache', ['PURGE /cache']],
  ['@route PURGE cache', ['PURGE /cache']],
  ['@route {PROPFIND} /a Lists the properties', ['PROPFIND /a']],
  ['@route GET|QUERY /a', ['GET|QUERY /a']],
  ['@route GET LOCK /a', ['GET|LOCK /a']],
  ["@route('M-SEARCH /a')", ['M-SEARCH /a']],
  ["@route('/a', ['COPY', 'MOVE'], 'a.copy')", ['COPY|MOVE /a a.copy']],
  ["@route('PURGE', path='/a')", ['PURGE /a']],
  ["@route('/a', methods='purge')", ['PURGE /a']],
  ['@route PURGE - empties the cache', ['PURGE /']],
  ['@uri /a @method REPORT', ['REPORT /a']],
  ['@route ANY|PURGE /a', ['GET|POST|PUT|PATCH|DELETE|OPTIONS|PURGE /a']],
  // Where such a word can be a path or prose, it is.
  ['@route GET SEARCH', ['GET /SEARCH']],
  ['@route search', ['GET /search']],
  ["@route('POST', 'copy')", ['POST /copy']],
  ["@get('LINK', '/a')", ['GET /LINK', 'GET /a']],
  ['@get /a SEARCH the index', ['GET /a']],
  ['@route POST /a LINK two accounts', ['POST /a']],
  ['@get /a @method search', ['GET /a']],
])('%s', async (tag, lines) => {
  expect(await scanned(handler(tag))).toMatchObject({ lines, codes: [], noted: [] });
});

test.each([
  ['@route SEARCH', ['GET /SEARCH']],
  ['@route copy /a', ['GET /copy', 'GET /a']],
  ['@route /a PURGE', ['GET /a']],
])('%s names no method, and a note says so', async (tag, lines) => {
  expect(await scanned(handler(tag))).toMatchObject({ lines, codes: [], noted: ['invalid-tag'] });
});

test.each([
  ['@route PRUGE /a', /"PRUGE" is not an HTTP method.*PURGE/],
  ['@route PURGE PROPFND /a', /"PROPFND" is not an HTTP method.*PROPFIND/],
  ['@route GET|PRUGE /a', /"GET\|PRUGE" is not an HTTP method/],
  ['@route M-SERCH /a', /"M-SERCH" is not an HTTP method.*M-SEARCH/],
  ["@route('/a', methods='prge')", /"prge" is not an HTTP method/],
  ['@route CONNECT /a', /No route can answer CONNECT/],
])('%s is an error', async (tag, message) => {
  const { problems } = await scanned(handler(tag));
  expect(problems.map(({ message, hint }) => `${message} ${hint}`)).toEqual([
    expect.stringMatching(message),
  ]);
});

test('the commands know them', async () => {
  const project = new Project({ 'src/controllers/a.js': handler('@route GET|PURGE|TRACE /a') });
  const [list, match, openapi] = await Promise.all([
    project.cli('route:list', '--method', 'purge'),
    project.cli('route:match', 'purge', '/a'),
    project.cli('route:openapi', '--output', 'api.json'),
  ]);
  expect(list.stdout).toContain('GET|PURGE|TRACE');
  expect([match.status, openapi.status]).toEqual([0, 0]);
  const item = JSON.parse(project.read('api.json')).paths['/a'];
  expect(Object.keys(item)).toEqual(['get', 'trace', 'x-oai-additionalOperations']);
  expect(item['x-oai-additionalOperations'].PURGE.operationId).toBe('a.purge');
});
