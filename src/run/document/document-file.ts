import { messageOf } from '../../base/errors.js';
import { posixRelative } from '../../base/file-paths.js';
import { real } from '../../config/links.js';
import type { Settings } from '../../config/settings.js';
import type { Change } from '../../emit/disk/survey.js';
import type { Problems } from '../../model/problem.js';
import type { Scan } from '../scanning.js';
import { describeScan } from './describe-scan.js';
import { checksumIn, documentText, isIntactDocument, readDocument } from './document-text.js';

/** What a run would do to the file that `openapi.output` names. */
export interface DocumentFile {
  /** From the output folder, as the other generated files are named. A link is followed. */
  file: string;
  text: string;
  /** Absent where it is current. */
  change?: Change;
}

/** The last text that was made under each config, which a watch need not parse to know that it is intact. */
const lastMade = new WeakMap<Settings, string>();

/** Makes the document, and compares it with what is at `path`. */
export async function surveyDocument(
  scan: Scan,
  path: string,
  problems: Problems,
): Promise<DocumentFile> {
  const { settings } = scan;
  const text = await documentText(await describeScan(scan, problems), path);
  const [target, before] = [real(path), lastMade.get(settings)];
  lastMade.set(settings, text);
  scan.otherFiles.add(path);
  let current: string | undefined;
  try {
    current = readDocument(target);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') {
      const place = { file: posixRelative(settings.root, path) };
      const message = `The document cannot be written here: ${messageOf(error).split(',')[0]}.`;
      problems.error('unsafe-output', place, message, 'Choose another openapi.output.');
    }
  }
  const file = posixRelative(settings.out, target);
  if (current === text) return { file, text };
  const save = !!current && current !== before && !(await isIntactDocument(current, path));
  // Only a formatter has been at it.
  if (current && !save && checksumIn(current) === checksumIn(text)) return { file, text };
  return { file, text, change: { file, text, save } };
}
