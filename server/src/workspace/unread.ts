import { foldersUpFrom, joinPath, kindOfPath, parentOf } from './paths';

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
const CALLS_PER_LINE = 10;
const STRING = /"[^"\n]*"|'[^'\n]*'|`[^`]*`/g;

export const MINIFIED = 'it looks minified';

/** Why a file of source is not read, if its name shows that. */
export function unreadLanguageOf(file: string): string | undefined {
  const extension = file.slice(file.lastIndexOf('.') + 1);
  return Object.hasOwn(LANGUAGES, extension) ? `it is written in ${LANGUAGES[extension]}` : undefined;
}

/** Long lines of code show it. Long lines of data, such as an inline image, do not. */
export function looksMinified(file: string, text: string): boolean {
  if (!/\.[cm]?js$/.test(file) || text.length < 5 * LONG_LINE) return false;
  const lines = text.split('\n').length;
  return (
    text.length / lines > LONG_LINE && text.replace(STRING, '').split(/[(;]/).length / lines > CALLS_PER_LINE
  );
}

/** Asked of a file that does not parse. */
export function isFlow(file: string, text: string): boolean {
  return (
    /\.[cm]?jsx?$/.test(file) &&
    (/^\s*(\/\/|\/?\*).*@(no)?flow\b/m.test(text) ||
      [...foldersUpFrom(parentOf(file))].some((folder) => kindOfPath(joinPath(folder, '.flowconfig'))))
  );
}
