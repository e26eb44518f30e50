// The parts of the benchmark. Each measures one thing, and gives the rows of its table in docs/performance.md.
import { measureApp } from './app/measure.js';
import { measureDocumenting } from './documenting.js';
import { measureGenerating, measureGrowth, measureTyped } from './generating.js';
import { measureAgainstHand, measureAgainstTsoa } from './serving.js';
import { measureValidating } from './validating.js';
import { measureModelSaves, measureWatching } from './watching.js';

export const seconds = ({ ms }) => `${(ms / 1000).toFixed(2)} s`;
const times = (ours, theirs) => (theirs.ms / ours.ms).toFixed(1);
const millis = ({ ms }) => `${Math.round(ms)} ms`;
const mib = (value) => `${Math.round(value)} MiB`;
const rate = (value) => `${(Math.round(value / 100) * 100).toLocaleString('en-US')}/s`;

const BESIDE_TSOA = ['Run', 'docroute', 'tsoa', 'Times as fast', 'Peak memory'];

function beside(label, ours, theirs) {
  const memory = ours.mib ? `${mib(ours.mib)}, tsoa ${mib(theirs.mib)}` : '';
  return [label, seconds(ours), seconds(theirs), times(ours, theirs), memory];
}

function typedPart(isMapped) {
  return {
    measure: (options) => measureTyped(isMapped, options),
    rows: (all) => [
      BESIDE_TSOA,
      beside('Cold, N=100', all.cold100, all.tsoa100),
      beside('Cold, N=1,000', all.cold1000, all.tsoa1000),
      beside('One controller edited, N=1,000', all.edit, all.tsoa1000),
      beside('One model edited, N=1,000', all.modelEdit, all.tsoa1000),
      beside('No change, N=1,000', all.unchanged, all.tsoa1000),
    ],
  };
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
  generating: {
    measure: measureGenerating,
    rows: (all) => [
      BESIDE_TSOA,
      beside('Cold, N=100', all.cold100, all.tsoa100),
      beside('Cold, N=1,000', all.cold1000, all.tsoa1000),
      beside('One edit, N=1,000', all.edit, all.tsoa1000),
      beside('One edit, with a custom tag', all.taggedEdit, all.tsoa1000),
      beside('One edit, all routes in one file', all.singleEdit, all.tsoa1000),
      beside('One edit, with a fallback', all.fallbackEdit, all.tsoa1000),
      beside('One edit, with a catch-all at the root', all.catchAllEdit, all.tsoa1000),
      beside('No change, N=1,000', all.unchanged, all.tsoa1000),
      beside('No change, with a custom tag', all.taggedUnchanged, all.tsoa1000),
      ['Cold, N=1', seconds(all.cold1), '', '', mib(all.cold1.mib)],
      ['Node with nothing to run', seconds(all.node), '', '', mib(all.node.mib)],
    ],
  },
  typed: typedPart(false),
  mapped: typedPart(true),
  document: {
    measure: measureDocumenting,
    rows: (all) => [
      BESIDE_TSOA,
      beside('Declared results, cold, N=100', all.declared100, all.declaredTsoa100),
      beside('Declared results, cold, N=1,000', all.declared1000, all.declaredTsoa1000),
      beside('Inferred results, cold, N=100', all.inferred100, all.inferredTsoa100),
      beside('Inferred results, cold, N=1,000', all.inferred1000, all.inferredTsoa1000),
    ],
  },
  growth: {
    measure: measureGrowth,
    rows: (all) => [
      ['Cold run', 'N=1,000', 'N=10,000', 'Times as long'],
      ...Object.entries({ plain: 'Plain', shared: 'Under one prefix', typed: 'Typed' }).map(
        ([name, label]) => {
          const [small, huge] = [all[`${name}1000`], all[`${name}10000`]];
          return [label, seconds(small), seconds(huge), times(small, huge)];
        },
      ),
    ],
  },
  watching: {
    measure: async () => ({
      plain: await measureWatching(),
      typed: await measureModelSaves(false),
      mapped: await measureModelSaves(true),
    }),
    rows: ({ plain, typed, mapped }) => [
      ['Watch, N=1,000', 'Result'],
      ['From saving a controller to the output', millis(plain)],
      ['From saving a model to the output, typed', millis(typed)],
      ['From saving a model to the output, mapped', millis(mapped)],
      ...[plain.early, plain.late].map(({ saves, heap, rss }) => [
        `Memory after ${saves} saves`,
        `${mib(heap)} of heap, ${mib(rss)} resident`,
      ]),
    ],
  },
  validating: {
    measure: measureValidating,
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
