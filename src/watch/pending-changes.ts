import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { statOf } from '../base/file-stats.js';
import { describeStats, digestAt } from '../scanner/cache/stamp.js';

/** A run starts this soon after a file is written, and does its reading while the rest of the wait passes. */
const START_MS = 1;
/** Long enough for all the changes of one save to arrive. */
const SETTLE_MS = 10;
/** An editor that truncates a file and then writes it may take this long between the two. */
const EMPTY_FILE_MS = 150;
/** A steady stream of events delays the output no longer than this. */
const LONGEST_WAIT_MS = 500;

interface PendingChange {
  /** The stats and the hash of a file that has content. Undefined for anything else. */
  state: string | undefined;
  /** When its change counts as complete. */
  settled: number;
}

/** The paths that events have named since a run last came to its end. */
export class PendingChanges {
  /** An event has come since the last run began. */
  isDue = false;
  readonly #paths = new Map<string, PendingChange>();
  #deadline = Infinity;
  #hasGivenUp = false;

  /** Returns how long to wait before a run, or nothing for a late event of a save that is known. */
  add(path: string): number | undefined {
    const [now, found] = [performance.now(), statOf(path)];
    const size = found?.isFile() ? found.size : undefined;
    const state = size ? `${describeStats(found!)} ${digestAt(path)}` : undefined;
    if (state !== undefined && state === this.#paths.get(path)?.state) return undefined;
    const change = { state, settled: now + (size === 0 ? EMPTY_FILE_MS : SETTLE_MS) };
    this.#paths.set(path, change);
    this.isDue = true;
    this.#deadline = Math.min(this.#deadline, now + LONGEST_WAIT_MS);
    return size ? START_MS : this.#untilSettled(change);
  }

  /** Starts a run. Returns the paths, if all of them are files that have been saved. */
  take(): Set<string> | undefined {
    this.isDue = false;
    const areSaves = [...this.#paths.values()].every(({ state }) => state !== undefined);
    return areSaves ? new Set(this.#paths.keys()) : undefined;
  }

  /**
   * Waits until all changes have settled, and then forgets them. It says to give the run up if more have
   * come since that began, since it may have read half a change. A slow run is past the deadline by itself,
   * so the first may always be given up.
   */
  async settle(): Promise<'go on' | 'give up'> {
    const hasNews = (): boolean =>
      this.isDue && (!this.#hasGivenUp || performance.now() < this.#deadline);
    // The second turn follows a poll for events, whichever phase of the loop this is.
    await nextTurn();
    await nextTurn();
    for (const change of this.#paths.values())
      while (!hasNews() && this.#untilSettled(change) > 0) await sleep(START_MS);
    this.#hasGivenUp = hasNews();
    if (this.#hasGivenUp) return 'give up';
    if (!this.isDue) this.#paths.clear();
    this.#deadline = Infinity;
    return 'go on';
  }

  #untilSettled({ settled }: PendingChange): number {
    return Math.max(0, Math.min(settled, this.#deadline) - performance.now());
  }
}
