// Types in the app through the language server: how soon it answers, and whether its memory stays level.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { fileOf, MODULES } from './app/modules.js';
import { docrouteApp } from './app/project.js';
import { DOCROUTE, median, REPO } from './corpus.js';

const [EDITS, TIMED_EDITS, WARM_EDITS] = [1000, 41, 100];

/** Has the server report its heap after a full collection, when it gets a message. */
const HEAP_PROBE =
  'data:text/javascript,process.on("message",()=>{gc();process.send(process.memoryUsage().heapUsed)})';

async function startServer(cwd) {
  const args = ['--expose-gc', '--import', HEAP_PROBE, DOCROUTE, 'lsp', '--stdio'];
  const child = spawn(process.execPath, args, { cwd, stdio: ['pipe', 'pipe', 'inherit', 'ipc'] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.onClose(() => connection.dispose());
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, capabilities: {} });
  return {
    connection,
    async heapMib() {
      child.send('heap');
      return (await once(child, 'message'))[0] / 2 ** 20;
    },
    async stop() {
      await connection.sendRequest('shutdown');
      await Promise.all([once(child, 'exit'), connection.sendNotification('exit')]);
    },
  };
}

/** Returns a function that puts some text after `anchor` in a file's buffer, and waits for its diagnostics. */
function typist(connection, path, anchor) {
  const [uri, saved] = [pathToFileURL(path).href, readFileSync(path, 'utf8')];
  const at = saved.indexOf(anchor) + anchor.length;
  let version = 0;
  return (typed) => {
    const text = saved.slice(0, at) + typed + saved.slice(at);
    const textDocument = { uri, version: ++version };
    const diagnostics = new Promise((resolve) =>
      connection.onNotification('textDocument/publishDiagnostics', (sent) => {
        if (sent.uri === uri && sent.version === version) resolve(sent.diagnostics);
      }),
    );
    const [method, params] =
      version === 1
        ? ['didOpen', { textDocument: { ...textDocument, languageId: 'typescript', text } }]
        : ['didChange', { textDocument, contentChanges: [{ text }] }];
    void connection.sendNotification(`textDocument/${method}`, params);
    const lines = text.slice(0, at + typed.length).split('\n');
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    return { diagnostics, cursor: { textDocument, position } };
  };
}

/** The median and the 95th percentile of a step that is repeated, with a pause after each. */
async function timed(step) {
  const times = [];
  for (let edit = 0; edit < TIMED_EDITS; edit++) {
    const started = performance.now();
    const { rest } = (await step(edit)) ?? {};
    times.push(performance.now() - started);
    await rest;
    await sleep(50);
  }
  times.sort((a, b) => a - b);
  return { ms: median(times), slow: times[Math.floor(times.length * 0.95)] };
}

async function expectIn(diagnostics, text) {
  const messages = (await diagnostics).map(({ message }) => message).join('\n');
  if (text === '' ? messages !== '' : !messages.includes(text))
    throw new Error(`Expected "${text}" in the diagnostics, which say: ${messages}`);
}

export async function measureEditing() {
  const dir = docrouteApp('docroute-editing', REPO);
  const { connection, heapMib, stop } = await startServer(dir);
  const path = join(dir, fileOf(MODULES[0], 'controller'));
  const inTag = typist(connection, path, '@get /list');
  const inType = typist(connection, join(dir, fileOf(MODULES[0], 'dto')), '{\n');
  // Every other edit is right, so that the checks which wait for that run too.
  const editTag = (edit) =>
    edit % 2
      ? expectIn(inTag(` @middleware nobody${edit}`).diagnostics, `nobody${edit}`)
      : expectIn(inTag(`-${edit}`).diagnostics, '');
  try {
    const started = performance.now();
    await expectIn(inTag('').diagnostics, '');
    const first = { ms: performance.now() - started };
    const tag = await timed(editTag);
    const completion = await timed(async (edit) => {
      const { cursor, diagnostics } = inTag(`-${edit} @middleware `);
      const { items } = await connection.sendRequest('textDocument/completion', cursor);
      if (!items.some(({ label }) => label === 'auth')) throw new Error('auth is not offered.');
      return { rest: diagnostics };
    });
    await inTag('').diagnostics;
    const type = await timed((edit) =>
      expectIn(
        inType(`/** @minLength -${edit + 1} */ added?: string;\n`).diagnostics,
        `-${edit + 1}`,
      ),
    );
    await inType('').diagnostics;
    const heap = {};
    for (let edit = 1; edit <= EDITS; edit++) {
      await editTag(edit);
      if (edit === WARM_EDITS) heap.early = await heapMib();
    }
    return { first, tag, type, completion, heap: { ...heap, late: await heapMib() } };
  } finally {
    await stop();
  }
}
