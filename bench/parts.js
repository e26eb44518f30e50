// The parts of the benchmark. Each measures one thing, and gives the rows of its table in docs/performance.md.
import { measureApp } from './app/measure.js';
import { measureEditing } from './editing.js';
import { measureGrowth, measureMapped, measurePlain } from './generating.js';
import { measureAgainstHand, measureAgainstTsoa } from './serving.js';
import { measureValidating } from './validating.js';
import { measureWatching } from './watching.js';

export const seconds = ({ ms }) => `${(ms / 1000).toFixed(2)} s`;
const times = (ours, theirs) => (theirs.ms / ours.ms).toFixed(1);
const mib = (value) => `${Math.round(value)} MiB`;
const rate = (value) => `${(Math.round(value / 100) * 100).toLocaleString('en-US')}/s`;

const BESIDE_TSOA = ['Run', 'docroute', 'tsoa', 'Times as fast', 'Peak memory'];

function beside(label, ours, theirs) {
  const memory = ours.mib ? `${mib(ours.mib)}, tsoa ${mib(theirs.mib)}` : '';
  return [label, seconds(ours), seconds(theirs), times(ours, theirs), memory];
}

function throughput(label, peer, { ours, theirs, ratio, low, high }) {
  const range = `${low.toFixed(2)} to ${high.toFixed(2)}`;
  return [label, rate(ours), `${peer} ${rate(theirs)}`, `${ratio.toFixed(2)} (${range})`];
}

export const APP_ROWS = {
  cold: 'Cold',
  unchanged: 'No change',
  tag: 'A tag edited',
  model: 'A model edited',
  tagSave: 'A tag saved, in a watch',
  modelSave: 'A model saved, in a watch',
};

export const PARTS = {
  app: {
    measure: measureApp,
    rows: ({ tsoa, ours, others }, { against = [] }) => [
      [...BESIDE_TSOA, ...against],
      ...Object.entries(APP_ROWS).map(([kind, label]) => [
        ...beside(label, ours[kind], tsoa),
        ...others.map((other) => seconds(other[kind])),
      ]),
    ],
  },
  plain: {
    measure: async (options) => ({
      ...(await measurePlain(options)),
      save: await measureWatching(),
      huge: await measureGrowth(),
    }),
    rows: ({ tsoa, cold, unchanged, edit, save, huge }) => [
      BESIDE_TSOA,
      beside(APP_ROWS.cold, cold, tsoa),
      beside(APP_ROWS.unchanged, unchanged, tsoa),
      beside(APP_ROWS.tag, edit, tsoa),
      beside(APP_ROWS.tagSave, save, tsoa),
      ['Cold, with ten times the routes', seconds(huge), '', '', mib(huge.mib)],
    ],
  },
  mapped: {
    measure: measureMapped,
    rows: ({ tsoa, cold, unchanged, edit, modelEdit }) => [
      BESIDE_TSOA,
      beside(APP_ROWS.cold, cold, tsoa),
      beside(APP_ROWS.unchanged, unchanged, tsoa),
      beside(APP_ROWS.tag, edit, tsoa),
      beside(APP_ROWS.model, modelEdit, tsoa),
    ],
  },
  editing: {
    measure: measureEditing,
    rows: ({ first, tag, type, completion, heap }) => [
      ['Step', 'Median', '95th percentile'],
      ['The first diagnostics', seconds(first), ''],
      ...[
        ['Diagnostics after a keystroke in a tag', tag],
        ['Diagnostics after a keystroke in a type', type],
        ['Completion', completion],
      ].map(([label, { ms, slow }]) => [label, `${Math.round(ms)} ms`, `${Math.round(slow)} ms`]),
      ['The heap after 100 edits, and after 1,000', `${mib(heap.early)}, ${mib(heap.late)}`, ''],
    ],
  },
  validating: {
    measure: () => measureValidating(),
    rows: (all) => [
      ['Validator', 'An order of 20 lines'],
      ...Object.entries({ docroute: 'docroute', zod: 'zod 4', tsoa: 'tsoa', ajv: 'Ajv' }).map(
        ([name, label]) => [label, `${all[name].toFixed(1)} µs`],
      ),
    ],
  },
  serving: {
    measure: async () => ({ small: await measureAgainstHand(), large: await measureAgainstTsoa() }),
    rows: ({ small, large }) => [
      ['Requests', 'docroute', 'Against', 'Ratio'],
      ...Object.entries(small).map(([target, result]) =>
        throughput(`50 routes, ${target}`, 'by hand', result),
      ),
      throughput('5,000 routes, express5', 'tsoa', large),
    ],
  },
};
