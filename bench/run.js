// Runs the named parts of the benchmark, or all of them, and prints their tables.
// With --write, it also puts them into docs/performance.md, and updates the README and the chart.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, type } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { chart } from './chart.js';
import { REPO, WORK } from './corpus.js';
import { APP_ROWS, PARTS, seconds } from './parts.js';

// Node would read these certificates at every start, which is the work of neither tool.
delete process.env.NODE_EXTRA_CA_CERTS;

const MACHINE = `Measured on ${availableParallelism()} cores (${cpus()[0].model.trim()}), ${type()}, Node ${process.versions.node}.`;

function tableOf([heading, ...rows]) {
  const lines = [heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`);
  return `${lines.join('\n')}\n\n${MACHINE}`;
}

function fill(file, mark, text) {
  const path = join(REPO, file);
  const marked = new RegExp(`(<!-- ${mark} -->).*(<!-- /${mark} -->)`, 's');
  writeFileSync(path, readFileSync(path, 'utf8').replace(marked, `$1\n\n${text}\n\n$2`));
  execFileSync('npx', ['prettier', '--write', path]);
}

function writeHeadline({ ours, tsoa }) {
  fill(
    'README.md',
    'headline',
    `The benchmark's app has 200 routes, TypeORM entities, zod schemas and an OpenAPI document.
\`tsoa spec-and-routes\` takes ${seconds(tsoa)} on it. docroute takes ${seconds(ours.cold)} for a first run, ${seconds(ours.tag)} after an
edit to a tag, and ${seconds(ours.tagSave)} for that edit in a watch.`,
  );
  const bars = Object.entries(APP_ROWS).map(([kind, label]) => [label, ours[kind].ms, true]);
  writeFileSync(
    join(REPO, 'docs/performance.svg'),
    chart('Time to generate the routes and the document of an app with 200 routes', [
      ['tsoa', [['Every run', tsoa.ms, false]]],
      ['docroute', bars],
    ]),
  );
}

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  options: {
    write: { type: 'boolean' },
    rounds: { type: 'string' },
    against: { type: 'string', multiple: true },
  },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown !== undefined)
  refuse(`There is no part "${unknown}". Use ${Object.keys(PARTS).join(', ')}.`);
if (!/^[1-9]\d*$/.test(values.rounds ?? '1')) refuse('--rounds takes a whole number above 0.');
if (values.against && (values.write || String(positionals) !== 'app'))
  refuse('--against is for the part "app" alone, and without --write.');
const options = {
  rounds: values.rounds && Number(values.rounds),
  against: values.against?.map((checkout) => resolve(checkout)),
};

for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  console.error(`Measuring: ${name}…`);
  const figures = await PARTS[name].measure(options);
  rmSync(WORK, { recursive: true });
  const table = tableOf(PARTS[name].rows(figures, options));
  console.log(`${table}\n`);
  if (values.write) fill('docs/performance.md', name, table);
  if (values.write && name === 'app') writeHeadline(figures);
}
