import { expect, test } from 'vitest';
import { fencesIn } from '../../support/manual.js';
import { clinic, GUARDS, USER, VISITS } from '../support/editors/clinic.js';
import { program } from '../support/editors/programs.js';
import { DOCROUTE, sh } from '../support/shell.js';

test("Neovim, with the manual's set-up", async () => {
  const nvim = program(['nvim'], 'neovim');
  const project = clinic()
    .write({ 'init.lua': fencesIn('docs/guide/editors.md', 'lua')[0]! })
    .copy('test/packed/support/editors/neovim.lua', 'steps.lua');
  const command = `"${nvim}" --headless --clean -n -u init.lua -c "luafile steps.lua"`;

  expect(
    JSON.parse(await sh(project, `XDG_CACHE_HOME=.cache XDG_STATE_HOME=.cache ${command}`)),
  ).toEqual({
    diagnostic: { word: 'audti', message: expect.stringContaining('audit'), isUnsaved: true },
    completion: expect.arrayContaining(['audit']),
    hover: expect.stringMatching(/DELETE \/api\/patients\/\{id\}.*signedIn.*staffOnly.*audit/s),
    definition: { file: GUARDS, word: 'audit' },
  });
  expect(project.read(USER)).toContain('@provides viewer');
  expect(project.read(VISITS)).toContain("@inject user='viewer'");
  expect(await sh(project, `node "${DOCROUTE}" route:file --strict`)).toContain('3 routes');
});
