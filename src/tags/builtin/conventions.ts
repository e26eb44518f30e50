import { kebabCase } from '../../text/words.js';
import { requireOn, tag } from './define.js';

const CONVENTIONAL = /^(get|post|put|patch|delete|head|options|any|execute)(?=\p{Lu}|_|$)(.*)$/u;

export const conventionTags = [
  tag('conventions', { scope: 'class', kind: 'setting', syntax: 'text' }, (draft, args) => {
    requireOn('conventions', draft, args);
    const controller = kebabCase(draft.subject.name).replace(/-controller$/, '');
    draft.defaultPrefix = controller;
    draft.eachHandler((handler) => {
      const { name } = handler.subject;
      const [, verb, rest = name] = CONVENTIONAL.exec(name) ?? [];
      const hasPaths = handler.paths.values.length > 0;
      if (handler.routes.length === 0 && !hasPaths && (verb === undefined || handler.fallback))
        return;
      if (handler.routes.length === 0) {
        const route = handler.addRoute();
        if (verb && verb !== 'execute' && handler.methods.values.length === 0)
          route.methods.replace(verb);
      }
      const path = kebabCase(rest).replace(/^index$/, '');
      for (const route of handler.routes) {
        if (!hasPaths && route.paths.values.length === 0) route.paths.add(`/${path}`);
      }
      handler.name ??= draft.name === undefined ? `${controller}.${name}` : name;
    });
  }),
];
