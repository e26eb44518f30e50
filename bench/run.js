// Prints the table of docs/performance.md. With --write, it also updates that page, the README and the chart.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, type } from 'node:os';
import { join } from 'node:path';
import { chart } from './chart.js';
import { REPO, WORK } from './corpus.js';
import { measureGenerating, measureTyped } from './generating.js';
import { measureAgainstHand, measureAgainstTsoa } from './serving.js';
import { measureValidating } from './validating.js';
import { measureModelSaves, measureWatching } from './watching.js';

// Node would read these certificates at every start, which is the work of neither tool.
delete process.env.NODE_EXTRA_CA_CERTS;

async function stage(name, measure) {
  console.error(`${name}…`);
  return measure();
}

const times = await stage('Generating', measureGenerating);
const watch = await stage('Watching', measureWatching);
const typed = await stage('Generating with types', measureTyped);
const saves = await stage('Saving models', () => measureModelSaves(false));
const checkedSaves = await stage('Saving mapped models', () => measureModelSaves(true));
const validating = await stage('Validating', measureValidating);
const served = await stage('Serving 50 routes', measureAgainstHand);
const large = await stage('Serving 5,000 routes', measureAgainstTsoa);
rmSync(WORK, { recursive: true });

const seconds = ({ ms }) => `${(ms / 1000).toFixed(2)} s`;
const rate = (value) => `${(Math.round(value / 100) * 100).toLocaleString('en-US')}/s`;
const speedUp = (ours, theirs) => (theirs.ms / ours.ms).toFixed(1);
const against = (measure, ours, theirs, goal) => [
  measure,
  seconds(ours),
  `tsoa ${seconds(theirs)}`,
  `${speedUp(ours, theirs)}× as fast`,
  `${goal}×`,
  theirs.ms / ours.ms >= goal,
];
const growth = (measure, small, huge) => [
  measure,
  seconds(huge),
  `N=1,000: ${seconds(small)}`,
  `${speedUp(small, huge)}× the time`,
  'at most 11×',
  huge.ms / small.ms <= 11,
];
const throughput = (measure, peer, { ours, theirs, ratio, low, high }, goal) => [
  measure,
  rate(ours),
  `${peer} ${rate(theirs)}`,
  `${ratio.toFixed(2)}× (${low.toFixed(2)} to ${high.toFixed(2)})`,
  `${goal}×`,
  ratio >= goal,
];
const mib = (value) => `${Math.round(value)} MiB`;
const micros = (value) => `${value.toFixed(1)} µs`;
const typedRows = (label, kind, save) => [
  against(`${label}, cold, N=100`, typed[`${kind}100`], typed[`${kind}Tsoa100`], 3),
  against(`${label}, cold, N=1,000`, typed[`${kind}1000`], typed[`${kind}Tsoa1000`], 3),
  [
    `${label}, N=1,000, peak memory`,
    mib(typed[`${kind}1000`].mib),
    `tsoa ${mib(typed[`${kind}Tsoa1000`].mib)}`,
    '',
    'at most 500 MiB',
    typed[`${kind}1000`].mib <= 500,
  ],
  [
    `${label}, model to output, N=1,000`,
    `${Math.round(save.ms)} ms`,
    '',
    '',
    'at most 150 ms',
    save.ms <= 150,
  ],
];

const rows = [
  against('Cold, N=100', times.cold100, times.tsoa100, 7),
  against('Cold, N=1,000', times.cold1000, times.tsoa1000, 5),
  [
    'Cold, N=1,000, peak memory',
    mib(times.cold1000.mib),
    `tsoa ${mib(times.tsoa1000.mib)}`,
    '',
    'at most 200 MiB',
    times.cold1000.mib <= 200,
  ],
  against('Warm, N=1,000', times.warm1000, times.tsoa1000, 10),
  growth('Cold, N=10,000', times.cold1000, times.cold10000),
  growth('The same under one prefix', times.shared1000, times.shared10000),
  [
    'Watch, save to output, N=1,000',
    `${Math.round(watch.ms)} ms`,
    '',
    '',
    'at most 150 ms',
    watch.ms <= 150,
  ],
  [
    'Watch, heap after 1,000 saves',
    mib(watch.late.heap),
    `after 100: ${mib(watch.early.heap)}`,
    `resident: ${mib(watch.early.rss)}, then ${mib(watch.late.rss)}`,
    'flat',
    watch.late.heap <= watch.early.heap * 1.1,
  ],
  ...typedRows('Typed', 'typed', saves),
  ...typedRows('Mapped', 'mapped', checkedSaves),
  [
    'Validating an order of 20 lines',
    micros(validating.docroute),
    `zod ${micros(validating.zod)}, tsoa ${micros(validating.tsoa)}, Ajv ${micros(validating.ajv)}`,
    `${(validating.zod / validating.docroute).toFixed(1)}× as fast as zod`,
    'faster than zod',
    validating.docroute < validating.zod,
  ],
  ...Object.entries(served).map(([target, result]) =>
    throughput(`Requests, 50 routes, ${target}`, 'by hand', result, 0.95),
  ),
  throughput('Requests, 5,000 routes, express5', 'tsoa', large, 3),
];
const table = [
  '| Measure | docroute | Against | Result | Goal | Met |',
  '| --- | --- | --- | --- | --- | --- |',
  ...rows.map(
    (row) =>
      `| ${row.map((cell) => (typeof cell === 'boolean' ? (cell ? 'yes' : '**no**') : cell)).join(' | ')} |`,
  ),
  '',
  `Measured on ${availableParallelism()} cores (${cpus()[0].model.trim()}), ${type()}, Node ${process.versions.node}, against tsoa 6.6.0.`,
].join('\n');
console.log(table);

if (process.argv.includes('--write')) {
  const fill = (file, mark, text) => {
    const path = join(REPO, file);
    writeFileSync(
      path,
      readFileSync(path, 'utf8').replace(
        new RegExp(`(<!-- ${mark} -->).*(<!-- /${mark} -->)`, 's'),
        `$1\n\n${text}\n\n$2`,
      ),
    );
    execFileSync('npx', ['prettier', '--write', path]);
  };
  fill('docs/performance.md', 'figures', table);
  fill(
    'README.md',
    'headline',
    `For 10,000 routes, a first run takes ${seconds(times.cold1000)}, ${speedUp(times.cold1000, times.tsoa1000)} times as fast as \`tsoa routes\`, and a run with nothing to do\ntakes ${seconds(times.warm1000)}. In watch mode, a save reaches the output in ${Math.round(watch.ms)} ms.`,
  );
  const bars = (theirs, cold, warm) => [
    ['tsoa', theirs.ms, false],
    ['docroute, cold', cold.ms, true],
    ...(warm ? [['docroute, warm', warm.ms, true]] : []),
  ];
  writeFileSync(
    join(REPO, 'docs/performance.svg'),
    chart('Time to generate routes, whole process', [
      ['1,000 routes', bars(times.tsoa100, times.cold100)],
      ['10,000 routes', bars(times.tsoa1000, times.cold1000, times.warm1000)],
    ]),
  );
}
