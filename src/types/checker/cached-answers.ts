import { resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { lazily } from '../../base/collections.js';
import { posixRelative } from '../../base/file-paths.js';
import type { Place } from '../../model/problem.js';
import { requestKey, type TypeAnswer, type TypeRequest } from '../../model/types/request.js';
import { affectedBy, editedFiles, type ProgramDependencies } from './program-dependencies.js';
import { movedLines, sameLine, type MoveLine } from './moved-lines.js';

/** What the checker has said of one program, and all that it rests on. */
export interface KnownProgram {
  dependencies: ProgramDependencies;
  /** By `requestKey`. */
  answers: Map<string, { request: TypeRequest; answer: TypeAnswer }>;
  /** For each source, by absolute path: the lines of the declarations whose doc comments went into the answers. */
  commented: Map<string, Set<number>>;
}

/** In the cache file the answers stay packed, since a run that stops early needs none. */
export type StoredProgram = Omit<KnownProgram, 'answers'> & { answers: Buffer };

export function packed({ dependencies, answers, commented }: KnownProgram): StoredProgram {
  return { dependencies, commented, answers: serialize(answers) };
}

export function unpacked({ dependencies, answers, commented }: StoredProgram): KnownProgram {
  const read = lazily(() => deserialize(answers) as KnownProgram['answers']);
  return {
    dependencies,
    commented,
    get answers() {
      return read();
    },
  };
}

/** The id of an anonymous or a local type holds its position, as in `a.ts#12:3:result:~0`. */
const ID_WITH_POSITION = /[#.]\d/;

export function unknownProgram(dependencies: ProgramDependencies): KnownProgram {
  return { dependencies, answers: new Map(), commented: new Map() };
}

/**
 * Brings what is known of a program up to its new `dependencies`. An edit that changes no type keeps the
 * answers, and moves the places in them. Any other drops those whose files lead to the edited one.
 * Returns `known` itself if nothing has changed.
 */
export function afterEdits(
  known: KnownProgram,
  dependencies: ProgramDependencies,
  root: string,
): KnownProgram {
  const before = known.dependencies;
  const edited = editedFiles(before, dependencies);
  if (!edited) return unknownProgram(dependencies);
  if (edited.length === 0) return Object.assign(known, { dependencies });

  const commented = new Map(known.commented);
  const moves = new Map<string, MoveLine>();
  const retyped = edited.filter((path) => {
    const lines = commented.get(path) ?? new Set<number>();
    const old = before.files[path]!.content;
    const move = old && movedLines(path, old, dependencies.files[path]!.content!, lines);
    commented.set(path, new Set(move && Array.from(lines, move)));
    if (move) moves.set(posixRelative(root, path), move);
    return !move;
  });
  const affected = affectedBy(retyped, dependencies);
  if (!affected) return unknownProgram(dependencies);

  const moved = [...moves.keys()];
  const answers: KnownProgram['answers'] = new Map();
  const seen = new Set<object>();
  const hasMoved = [...moves.values()].some((move) => move !== sameLine);
  for (const [key, { request, answer }] of known.answers) {
    const files = affected.size > 0 ? [request.file, request.holder?.file] : [];
    if (files.some((file) => file && affected.has(resolve(root, file)))) continue;
    if (
      answer.named.some(
        ({ id }) => ID_WITH_POSITION.test(id) && moved.some((file) => id.includes(file)),
      )
    )
      continue;
    if (hasMoved) movePlaces(answer, moves, seen);
    const line = moves.get(request.file)?.(request.line);
    const now = line === undefined ? request : { ...request, line };
    answers.set(now === request ? key : requestKey(now), { request: now, answer });
  }
  return { dependencies, answers, commented };
}

/** Answers share their named types, so `seen` keeps a place from being moved twice. */
function movePlaces(data: object, moves: Map<string, MoveLine>, seen: Set<object>): void {
  if (seen.has(data)) return;
  seen.add(data);
  for (const [key, value] of Object.entries(data) as [string, unknown][]) {
    // These hold the user's own values.
    if (typeof value !== 'object' || !value || key === 'default' || key === 'examples') continue;
    if (key !== 'place') movePlaces(value, moves, seen);
    else {
      const { file, line } = value as Place;
      const move = moves.get(file);
      if (move && line) Object.assign(data, { place: { ...value, line: move(line) } });
    }
  }
}
