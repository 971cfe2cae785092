import type { ts } from 'ts-morph';
import { parentOf, stemOf } from '../../../workspace/paths';
import type { Code } from '../../resolve/code';
import { INCLUDES, textFact } from '../../syntax/file-facts';

/** With fewer, a folder says nothing of how its files are loaded. */
const LEAST_IMPORTED = 5;
const MOST_UNIMPORTED = 0.25;
/** Tools and frameworks look for files of these names. */
const FOUND_BY_NAME =
  /^[+_]|^(index|main|app|server|client|root|entry|page|layout|route|error|middleware|proxy|instrumentation|hooks|handler)\b|worker|preload/i;

export const EXPORTS = textFact('exports', ({ text }) => /^(export |(module\.)?exports\b)/m.test(text));

/**
 * A module that is no longer used: nothing imports it or even names it, though nearly all files beside it are imported.
 * Where a framework loads a folder's files by itself, few of them are.
 */
export function isLeftover(
  code: Code,
  source: ts.SourceFile,
  isImported: (file: ts.SourceFile) => boolean,
): boolean {
  const name = stemOf(source.fileName);
  if (isImported(source) || FOUND_BY_NAME.test(name)) return false;
  if (!code.facts.of(EXPORTS, source)) return false;
  const beside = code.files.filter(({ fileName }) => parentOf(fileName) === parentOf(source.fileName));
  const imported = beside.filter(isImported).length;
  return (
    imported >= LEAST_IMPORTED &&
    imported >= beside.length * (1 - MOST_UNIMPORTED) &&
    code.filesWhere(INCLUDES, name).every((file) => file === source)
  );
}
