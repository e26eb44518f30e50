// The thread that talks to the checker's process, so that neither holds up the main thread.
import type { ChildProcess } from 'node:child_process';
import { parentPort, workerData } from 'node:worker_threads';
import { API, type Program } from 'native-typescript/sync';
import { messageOf } from '../../base/errors.js';
import { isPlugNPlay } from '../../base/plug-n-play.js';
import type { TypeRequest } from '../../model/types/request.js';
import { archivedPackages } from './archived-packages.js';
import { bufferedFiles } from './buffered-files.js';
import { withCheckerProcess } from './checker-process.js';
import { withCommentTypes, withoutBroken } from './comment-types.js';
import type { Order, ReadReply, WorkerData } from './messages.js';
import { OpenProgram } from './program.js';
import { Declarations, originOfPath } from './reading/declarations.js';
import { readSignatures } from './reading/signatures.js';

const { binary, root, hasBuffers } = workerData as WorkerData;
const port = parentPort!;
const programs = new Map<string, OpenProgram>();

let child: ChildProcess | undefined;
let api: API | undefined;
let buffers = new Map<string, string>();

function read(api: API, program: Program, requests: TypeRequest[]): ReadReply {
  const declarations = new Declarations(program, root);
  return {
    answers: readSignatures(api, declarations, root, requests),
    files: program.getSourceFileNames().filter((file) => originOfPath(file) !== 'language'),
    used: [...declarations.read],
    commented: declarations.commented,
  };
}

function obey(api: API, order: Exclude<Order, { kind: 'close' }>): void {
  if (order.kind === 'buffers') buffers = order.texts;
  else if (order.kind === 'open') {
    programs.get(order.plan.config)?.close();
    programs.set(order.plan.config, new OpenProgram(api, order.plan));
  } else if (order.kind === 'update') programs.get(order.config)!.update(order.changed);
  else {
    const open = programs.get(order.config)!;
    const added = withCommentTypes(open.program, root, order.requests);
    port.postMessage(
      Object.keys(added.files).length === 0
        ? read(api, open.program, order.requests)
        : open.withTexts(added.files, (program) =>
            read(api, program, withoutBroken(program, added, root)),
          ),
    );
  }
}

/** The thread ends once the process has. */
function stop(): void {
  // Deno's port has no close().
  port.off('message', onOrder);
  child?.ref();
  child?.kill('SIGKILL');
}

function attempt(work: () => void): void {
  try {
    work();
  } catch (error) {
    port.postMessage(messageOf(error));
    stop();
  }
}

function onOrder(order: Order): void {
  attempt(() => (order.kind === 'close' ? stop() : obey(api!, order)));
}

attempt(() => {
  const disk = isPlugNPlay ? archivedPackages() : undefined;
  const fs = hasBuffers ? bufferedFiles((path) => buffers.get(path), disk) : disk;
  api = withCheckerProcess(
    () => new API({ cwd: root, tsserverPath: binary, fs }),
    (started) => (child = started),
  );
});
port.on('message', onOrder);
