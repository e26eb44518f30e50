import { expect, test } from 'vitest';
import { docroute, Project } from '../support/project.js';
import { APPS } from '../support/serve.js';

test("mount's route() takes a base or any request, and refuses what is no origin", async () => {
  const project = new Project({
    'src/controllers/a.js': '/** @get /a name=a */\nexport function a(req, res) {}',
  });
  const { route } = await docroute.mount(APPS.express5(), { cwd: project.dir });
  const url = (options: object) => route('a', {}, {}, options);
  const fromNode = (host?: string) => ({
    request: { socket: { encrypted: true }, headers: { host } },
  });

  expect(url({ base: 'https://shop.test?x#y', fragment: 0 })).toBe('https://shop.test/a#0');
  expect(url({ request: new Request('https://shop.test:81/other?x') })).toBe(
    'https://shop.test:81/a',
  );
  expect(url(fromNode('shop.test'))).toBe('https://shop.test/a');
  for (const host of ['shop.test/path', 'me@shop.test', 'shop.test#', '', undefined])
    expect(() => url(fromNode(host))).toThrow('is not a scheme and a host');
  for (const base of ['shop.test', '/api', '', null])
    expect(() => url({ base })).toThrow('is not an absolute URL');
  expect(() => url({ base: 'https://shop.test', ...fromNode('a') })).toThrow('not both');
});
