import { foldersUpFrom, isPagePath, isSourcePath, joinPath, kindOfPath, parentOf } from './paths';

/** Languages that hold handlers, and that Bugproof has no parser for. */
const LANGUAGES: Record<string, string> = {
  astro: 'Astro',
  coffee: 'CoffeeScript',
  litcoffee: 'CoffeeScript',
  pug: 'Pug',
  jade: 'Pug',
  marko: 'Marko',
  riot: 'Riot',
};
/** Some minifiers break their lines after 500 characters. */
const LONG_LINE = 400;
const SMALL_FILE = 5000;
const GENERATED_PAGE = 1_000_000;
const CHARACTERS_PER_CALL = 100;
/** Nobody writes so many in one line, however much data lies between them. */
const MANY_CALLS = 200;
/** What lies between two backticks is code if the first ends a template that began on an earlier line. */
const STRING = /"[^"\n]*"|'[^'\n]*'|`(?![,;)])[^`]*`/g;

/** Why a file of source is not read, if its name shows that. */
export function unreadLanguageOf(file: string): string | undefined {
  const extension = file.slice(file.lastIndexOf('.') + 1);
  if (extension !== extension.toLowerCase() && isSourcePath(file.toLowerCase()))
    return 'its extension is not in lower case';
  return Object.hasOwn(LANGUAGES, extension) ? `it is written in ${LANGUAGES[extension]}` : undefined;
}

/** Most of it is long lines of code. Long lines of data, such as an inline image, do not count. */
function looksMinified(file: string, text: string): boolean {
  if (!/\.([cm]?js|html?)$/.test(file) || text.length < SMALL_FILE) return false;
  const dense = text
    .split('\n')
    .filter(
      (line) =>
        line.length > LONG_LINE &&
        line.replace(STRING, '').split(/[(;]/).length >
          Math.min(line.length / CHARACTERS_PER_CALL, MANY_CALLS),
    );
  return 2 * dense.reduce((sum, { length }) => sum + length, 0) > text.length;
}

/** An MPEG transport stream is named `.ts` too. Each of its packets begins with the same byte. */
function isVideo(file: string, text: string): boolean {
  return /\.m?ts$/.test(file) && /^(G[^]{187}){2}G/.test(text) && text.includes('\0');
}

/** Why a file is passed over whole, if its text shows that. */
export function unreadTextOf(file: string, text: string): string | undefined {
  // Nobody writes such a page: it is a report, or a build with all its files in it.
  if (isPagePath(file) && text.length > GENERATED_PAGE) return 'it is a page of more than 1 MB';
  if (isVideo(file, text)) return 'it is a video';
  return looksMinified(file, text) ? 'it looks minified' : undefined;
}

/** Asked of a file that does not parse. */
export function isFlow(file: string, text: string): boolean {
  return (
    /\.[cm]?jsx?$/.test(file) &&
    (/^\s*(\/\/|\/?\*).*@(no)?flow\b/m.test(text) ||
      [...foldersUpFrom(parentOf(file))].some((folder) => kindOfPath(joinPath(folder, '.flowconfig'))))
  );
}
