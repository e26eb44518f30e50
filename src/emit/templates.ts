import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Eta } from 'eta/core';
import { InputError, messageOf } from '../base/errors.js';
import { decode } from '../text/decode.js';
import type { Target } from './targets/target.js';

const BUILT_IN = fileURLToPath(new URL('../templates', import.meta.url));
const eta = new Eta({ autoEscape: false, autoTrim: false });

/** A target's templates. Those in the user's folder take the place of the built-in ones. */
export class Templates {
  readonly #folders: string[];
  readonly #compiled = new Map<string, ReturnType<Eta['compile']>>();

  constructor(target: Target, custom: string | undefined) {
    const names = [
      target.name,
      ...target.folders.filter((name) => name !== 'shared' && name !== 'custom'),
    ];
    const own = custom === undefined ? [] : [...names.map((name) => join(custom, name)), custom];
    this.#folders = [...own, ...target.folders.toReversed().map((name) => join(BUILT_IN, name))];
  }

  #pathOf(name: string): string | undefined {
    return this.#folders.map((folder) => join(folder, `${name}.eta`)).find(existsSync);
  }

  /** Undefined where there is no such template. */
  render(name: string, data: object): string | undefined {
    const path = this.#pathOf(name);
    if (path === undefined) return undefined;
    try {
      const template = this.#compiled.get(path) ?? eta.compile(decode(readFileSync(path)).text);
      this.#compiled.set(path, template);
      return eta.render(template, data);
    } catch (error) {
      throw new InputError(
        'template',
        `The template ${name}.eta failed: ${messageOf(error).split('\n').filter(Boolean).slice(0, 3).join(' ').replace(/ =+$/, '')}`,
        'Check it against docs/reference/templates.md in the docroute package.',
      );
    }
  }
}
