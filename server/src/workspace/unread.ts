import { foldersUpFrom, isPagePath, joinPath, kindOfPath, parentOf } from './paths';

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
const LONG_LINE = 1000;
const GENERATED_PAGE = 1_000_000;
const CALLS_PER_LINE = 10;
const STRING = /"[^"\n]*"|'[^'\n]*'|`[^`]*`/g;

/** Why a file of source is not read, if its name shows that. */
export function unreadLanguageOf(file: string): string | undefined {
  const extension = file.slice(file.lastIndexOf('.') + 1);
  return Object.hasOwn(LANGUAGES, extension) ? `it is written in ${LANGUAGES[extension]}` : undefined;
}

/** Long lines of code show it. Long lines of data, such as an inline image, do not. */
function looksMinified(file: string, text: string): boolean {
  if (!/\.([cm]?js|html?)$/.test(file) || text.length < 5 * LONG_LINE) return false;
  const lines = text.split('\n').length;
  return (
    text.length / lines > LONG_LINE && text.replace(STRING, '').split(/[(;]/).length / lines > CALLS_PER_LINE
  );
}

/** Why a file is passed over whole, if its text shows that. */
export function unreadTextOf(file: string, text: string): string | undefined {
  // Nobody writes such a page: it is a report, or a build with all its files in it.
  if (isPagePath(file) && text.length > GENERATED_PAGE) return 'it is a page of more than 1 MB';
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
