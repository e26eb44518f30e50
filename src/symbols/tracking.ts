import type { Entrances, SourceModule, Sources, Target } from '../model/source.js';

interface Question {
  ask(sources: Sources): unknown;
  answer: unknown;
}

/**
 * Notes all that is asked of the sources beyond the file being built. While every such question
 * keeps its answer, a file that has not changed itself gives the same routes as before.
 */
export class TrackedSources implements Sources {
  /** The file being built. */
  current: string | undefined;
  readonly #questions = new Map<string, Question>();

  constructor(private sources: Sources) {
    this.ask('middleware', ({ middleware }) => middleware.join('\0'));
  }

  /** Moves on to a later look at the disk. Returns whether all answers still hold. */
  moveTo(sources: Sources): boolean {
    this.sources = sources;
    return [...this.#questions.values()].every(
      (question) => question.ask(sources) === question.answer,
    );
  }

  /** Answers are compared with `===`, so they are strings or the scanner's own objects. */
  ask<T>(key: string, ask: (sources: Sources) => T): T {
    let question = this.#questions.get(key);
    if (!question) this.#questions.set(key, (question = { ask, answer: ask(this.sources) }));
    return question.answer as T;
  }

  /** The scanned files whose module passes a test. */
  filesWhere(key: string, test: (module: SourceModule) => boolean): string[] {
    const found = this.ask(key, (sources) =>
      sources.controllers.filter((file) => test(sources.read(file))).join('\0'),
    );
    return found === '' ? [] : found.split('\0');
  }

  isScanned(file: string): boolean {
    return this.ask(`scanned ${file}`, ({ controllers }) => controllers.includes(file));
  }

  get controllers(): string[] {
    return this.sources.controllers;
  }

  get middleware(): string[] {
    return this.sources.middleware;
  }

  get outFile(): string {
    return this.sources.outFile;
  }

  glance(file: string): SourceModule {
    return file === this.current ? this.sources.glance(file) : this.read(file);
  }

  read(file: string): SourceModule {
    return file === this.current
      ? this.sources.read(file)
      : this.ask(`read ${file}`, (sources) => sources.read(file));
  }

  resolve(from: string, specifier: string): Target {
    this.ask(`resolve ${from}\0${specifier}`, (sources) =>
      JSON.stringify(sources.resolve(from, specifier)),
    );
    return this.sources.resolve(from, specifier);
  }

  lacksSource(from: string, specifier: string): string | undefined {
    return this.ask(`source ${from}\0${specifier}`, (sources) => sources.lacksSource(from, specifier));
  }

  entrances(file: string): Entrances | undefined {
    this.ask(`entrances ${file}`, (sources) => JSON.stringify(sources.entrances(file)));
    return this.sources.entrances(file);
  }

  depthOf(file: string, folder: string): number | undefined {
    return this.ask(`depth ${file}\0${folder}`, (sources) => sources.depthOf(file, folder));
  }

  folderDocs(file: string): ReturnType<Sources['folderDocs']> {
    this.ask(`folder ${file}`, (sources) => JSON.stringify(sources.folderDocs(file)));
    return this.sources.folderDocs(file);
  }
}
