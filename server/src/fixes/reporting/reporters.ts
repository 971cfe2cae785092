import type { Reporter } from '../text/fix';
import { quoted, styleOf } from '../text/style';

export const CONSOLE_REPORTER: Reporter = {
  // A route such as '/100%d' must not be read as a format.
  statement: (source, error, where) =>
    `console.error(${quoted(styleOf(source), `${where.replaceAll("'", '').replaceAll('%', '%%')} failed:`)}, ${error});`,
  prepare: () => [],
};
