import { doc } from './project.js';

/** A class with these tags, and one method for each list of tags after them. */
export function controller(tags: string[], ...methods: string[][]) {
  return `import 'x';\n${doc(...tags)}export class A {\n${methods.map((lines, index) => `${doc(...lines)}m${index}(req, res) {}\n`).join('')}}`;
}
