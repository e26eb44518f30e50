import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { statOf } from '../base/file-stats.js';
import { describeStats } from '../scanner/cache/stamp.js';

/** A run starts this soon after a file is written, and does its reading while the rest of the wait passes. */
const START_MS = 1;
/** Long enough for all the changes of one save to arrive. */
const SETTLE_MS = 10;
/** An editor that truncates a file and then writes it may take this long between the two. */
const EMPTY_FILE_MS = 150;
/** A steady stream of events delays the output no longer than this. */
const LONGEST_WAIT_MS = 500;

/** The paths that events have named since a run last came to its end. They say when to run, and never what to read. */
export class Hints {
  readonly #paths = new Map<string, { stats: string; settled: number }>();
  #deadline = Infinity;
  /** A hint has come since the last run began. */
  #isDue = false;
  /** One of those was more than a late event for a change that was known already. */
  #hasNews = false;

  /** Returns how long to wait before a run. */
  add(path: string): number {
    const [now, found] = [performance.now(), statOf(path)];
    const stats = found ? describeStats(found) : '';
    if (this.#paths.get(path)?.stats !== stats) {
      const wait = found?.isFile() && found.size === 0 ? EMPTY_FILE_MS : SETTLE_MS;
      this.#paths.set(path, { stats, settled: now + wait });
      this.#hasNews = true;
    }
    this.#isDue = true;
    this.#deadline = Math.min(this.#deadline, now + LONGEST_WAIT_MS);
    const isWritten = found?.isFile() && found.size > 0;
    return isWritten ? START_MS : this.#untilSettled(path);
  }

  /** Starts a run. False if an earlier one has looked at the disk since the last hint. */
  take(): boolean {
    const isDue = this.#isDue;
    this.#isDue = this.#hasNews = false;
    return isDue;
  }

  /** Waits until all changes have settled. False if more have come since the run began, which may have read half a file. */
  async staysQuiet(): Promise<boolean> {
    const hasNews = (): boolean => this.#hasNews && performance.now() < this.#deadline;
    // The second turn follows a poll for events, whichever phase of the loop this is.
    await nextTurn();
    await nextTurn();
    for (const path of this.#paths.keys())
      while (!hasNews() && this.#untilSettled(path) > 0) await sleep(START_MS);
    if (hasNews()) return false;
    this.#paths.clear();
    this.#deadline = Infinity;
    return true;
  }

  #untilSettled(path: string): number {
    const { settled } = this.#paths.get(path)!;
    return Math.max(0, Math.min(settled, this.#deadline) - performance.now());
  }
}
