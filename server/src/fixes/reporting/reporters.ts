import type { ts } from 'ts-morph';
import type { Report } from '../text/fix';
import { inTemplate, quoted, styleOf } from '../text/style';

/** A name without the quotation marks that a message puts round an event or a route. */
export function unquoted(where: string): string {
  return where.replace(/(?<!\w)'|'(?!\w)/g, '');
}

/** A route such as '/100%d' must not be read as a format. */
export function failureLabel(source: ts.SourceFile, where: string, end: string = ''): string {
  return quoted(styleOf(source), `${unquoted(where).replaceAll('%', '%%')} failed${end}`);
}

/** The label and a detail as one text. */
export function failureText(source: ts.SourceFile, where: string, detail: string): string {
  const words = failureLabel(source, where, ': ')
    .slice(1, -1)
    .replace(/`|\$\{/g, '\\$&');
  return `\`${words}${inTemplate(detail)}\``;
}

export const CONSOLE_REPORTER = {
  report: (place: ts.Node, error: string, where: string): Report => ({
    lines: [`console.error(${failureLabel(place.getSourceFile(), where, ':')}, ${error});`],
    edits: [],
    isConsole: true,
  }),
};
