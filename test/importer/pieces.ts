/* Code for the apps in these tests. Each function's text is its own, since that is how the check tells them apart. */

export const handler = (name: string) => `(req, res) => { res.send('${name}'); }`;
export const guard = (name: string, more = '') =>
  `(req, res, next) => { req.${name} = true;${more} next(); }`;

const exported =
  (prefix: string, code: (name: string) => string) =>
  (...names: string[]) =>
    names.map((name) => `${prefix}${name} = ${code(name)};\n`).join('\n');

/** A CommonJS module with handlers, or with middleware, of these names. */
export const handlers = exported('exports.', handler);
export const guards = exported('exports.', guard);
export const esHandlers = exported('export const ', handler);
export const esGuards = exported('export const ', guard);

export const FACTORIES = `
exports.allow = (...roles) => (req, res, next) => { req.roles = roles; next(); };
exports.quota = (most) => { let used = 0; return (req, res, next) => { used += most; next(); }; };
exports.wrap = (handle) => (req, res, next) => Promise.resolve(handle(req, res, next)).catch(next);
`;

/** A CommonJS app around some lines. */
export const app = (lines: string, before = '') => `const express = require('express');
${before}
const app = express();
app.use(express.json());
${lines}
app.use((req, res) => { res.status(404).send('Not found'); });
module.exports = app;
`;

/** A CommonJS router around some lines, in which `c` is the controller of that name and `m` the middleware. */
export const router = (
  name: string,
  lines: string,
  options = '',
) => `const express = require('express');
const c = require('../controllers/${name}');
const m = require('../middleware/checks');

const router = express.Router(${options});

${lines}

module.exports = router;
`;
