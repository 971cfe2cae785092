import type { ts } from 'ts-morph';
import { styleOf } from './style';

// TypeScript takes what a catch is given for `unknown`. An error that a fix makes itself needs no test.

function needsTest(source: ts.SourceFile, error: string): boolean {
  return styleOf(source).isTypeScript && !error.startsWith('new ');
}

export function asError(source: ts.SourceFile, error: string): string {
  return needsTest(source, error)
    ? `${error} instanceof Error ? ${error} : new Error(String(${error}))`
    : error;
}

/** A text for whatever was thrown, be it no Error. */
export function asText(error: string): string {
  return `${error} instanceof Error ? ${error}.message : String(${error})`;
}

/** The words of an error that a fix makes itself. Making it only to read them would be a detour. */
function wordsOf(error: string): string | undefined {
  return /^new \w+\((.*)\)$/s.exec(error)?.[1];
}

export function asMessage(source: ts.SourceFile, error: string): string {
  return wordsOf(error) ?? (needsTest(source, error) ? asText(error) : `${error}.message`);
}

export function asStack(source: ts.SourceFile, error: string): string {
  const words = wordsOf(error);
  if (words) return words;
  return asError(source, error) === error
    ? `${error}.stack`
    : `${error} instanceof Error ? ${error}.stack : String(${error})`;
}

/** A line without its tests for an Error, where the value is known to be one. */
export function knowingError(line: string, error: string): string {
  const test = `${error} instanceof Error ? ${error}`;
  return line
    .replaceAll(`${test} : new Error(String(${error}))`, () => error)
    .replaceAll(asText(error), () => `${error}.message`)
    .replaceAll(`\${${test}.stack : String(${error})}`, () => `\${${error}.stack}`);
}
