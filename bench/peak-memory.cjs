// Preloaded into each measured process. It reports the peak resident size, in KiB, on descriptor 3:
// its own, plus that of the processes that it started, where Linux's /proc tells of them.
const { readdirSync, readFileSync, writeSync } = require('node:fs');

const peaks = new Map();

function sample() {
  try {
    for (const task of readdirSync('/proc/self/task')) {
      for (const pid of readFileSync(`/proc/self/task/${task}/children`, 'utf8').match(/\d+/g) ??
        [])
        peaks.set(
          pid,
          Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]),
        );
    }
  } catch {
    // The process has just ended, and its last sample stands.
  }
}

// Only the checker's thread starts a process that lasts.
process.once('worker', () => setInterval(sample, 20).unref());
process.on('exit', () => {
  const total = [...peaks.values()].reduce(
    (sum, peak) => sum + peak,
    process.resourceUsage().maxRSS,
  );
  writeSync(3, String(total));
});
