import { ts } from 'ts-morph';
import { finalName } from '../../analysis/syntax/names';
import { findAll } from '../../analysis/syntax/nodes';
import { READS_FILE } from '../../hosts/apis/answers';
import { unique } from '../../workspace/collections';
import { asMessage } from '../text/errors';
import type { FixContext } from '../text/fix';
import { isReachable } from '../text/reach';
import { quoted, styleOf, type Lines } from '../text/style';
import { CONSOLE_REPORTER } from './reporters';

/** The name of the one file whose reading or parsing all the failures are. */
function fileOf({ analysis, mishaps }: FixContext, place: ts.Node): string | undefined {
  const names = mishaps.map(({ node }) => {
    const read = findAll(node, ts.isCallExpression).find(({ expression }) =>
      READS_FILE.test(finalName(expression) ?? ''),
    );
    const [name] = read?.arguments ?? [];
    return name?.getSourceFile() === place.getSourceFile() && isReachable(analysis, name, place)
      ? name.getText()
      : undefined;
  });
  const [only, ...others] = unique(names);
  return others.length === 0 ? only : undefined;
}

/** What a command prints for its user's mistake. The project's own message is written for that; a library's says too little alone. */
export function mistakeReport(context: FixContext, place: ts.Node, error: string, where: string): Lines {
  const source = place.getSourceFile();
  const message = asMessage(source, error);
  if (context.mishaps.every(({ failure }) => failure?.cause.thrown)) return [`console.error(${message});`];
  const file = fileOf(context, place);
  return file
    ? [`console.error(${quoted(styleOf(source), 'Could not read %s: %s')}, ${file}, ${message});`]
    : CONSOLE_REPORTER.report(place, message, where).lines;
}
