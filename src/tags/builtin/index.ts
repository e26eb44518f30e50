import type { Tag } from '../tag.js';
import { bindingTags } from './binding.js';
import { constraintTags } from './constraints.js';
import { conventionTags } from './conventions.js';
import { noteTags } from './documentation.js';
import { groupTags } from './groups.js';
import { middlewareTags } from './middleware.js';
import { resourceTags } from './resources.js';
import { routeTags } from './routes.js';

export const builtinTags: readonly Tag[] = [
  ...routeTags,
  ...groupTags,
  ...middlewareTags,
  ...constraintTags,
  ...resourceTags,
  ...conventionTags,
  ...noteTags,
  ...bindingTags,
];
