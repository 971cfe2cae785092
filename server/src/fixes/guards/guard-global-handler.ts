import type { GlobalHandler } from '../../analysis/judge/programs/global-handlers';
import { textOfName } from '../../analysis/syntax/names';
import { parametersOf } from '../../analysis/syntax/nodes';
import type { Verdict } from '../../analysis/judge/escapes/verdicts';
import { errorNameAt } from '../answers/catching';
import type { Edit, FixContext } from '../text/fix';
import { guardFunction } from './guard-function';
import { quoted, styleOf } from '../text/style';

/** The catch prints both errors with the console alone, and ends the process if the handler meant to. */
export function guardGlobalHandler(
  context: FixContext,
  { entry, head }: Verdict,
  handler: GlobalHandler,
): Edit[] | undefined {
  if (entry.kind !== 'handler' || entry.handler.node.getSourceFile() !== head.source) return undefined;
  const fn = entry.handler;
  const style = styleOf(head.source);
  const error = errorNameAt(context, fn.node);
  const given = textOfName(parametersOf(fn.node)[0]?.name);
  const original = given === undefined ? '' : `, ${quoted(style, 'while handling:')}, ${given}`;
  const lines = [
    `console.error(${quoted(style, 'The global handler failed:')}, ${error}${original});`,
    ...(handler.endsOn.length > 0 ? ['process.exit(1);'] : []),
  ];
  return guardFunction(context, { fn, where: entry.name, catching: { error, lines, edits: [] } })?.edits;
}
