import { ts } from 'ts-morph';
import { isInLiteralText, nodeAt } from '../../analysis/syntax/positions';
import type { Span } from '../../analysis/syntax/spans';
import { insert, replace, type Edit } from '../text/fix';
import { indentAt, lineStartOf, styleOf } from '../text/style';

export const REASON_PLACEHOLDER = 'say why this is safe';

export function addIgnoreComment({ source, start }: Span, rule: string): Edit[] | undefined {
  const lineStart = lineStartOf(source, start);
  const indent = indentAt(source, start);
  const text = `bugproof-ignore ${rule}: ${REASON_PLACEHOLDER}`;
  const isJsxChild = lineStart > 0 && ts.isJsxText(nodeAt(source, lineStart - 1));
  const isInComment =
    source.text.slice(lineStart, start).includes('*/') && !source.text.slice(lineStart, start).includes('/*');
  // A comment in the middle of JSX text would also change the spaces between its words.
  const splitsText = isJsxChild && !/^[<{]/.test(source.text.slice(lineStart + indent.length));
  if (isInComment || splitsText || (!isJsxChild && isInLiteralText(source, lineStart))) return undefined;
  return [
    insert(
      source,
      lineStart,
      indent + (isJsxChild ? `{/* ${text} */}` : `// ${text}`) + styleOf(source).newline,
    ),
  ];
}

export function removeComment({ source, start, end }: Span): Edit[] {
  const lineStart = lineStartOf(source, start);
  const nextLine =
    source.getLineStarts()[source.getLineAndCharacterOfPosition(start).line + 1] ?? source.text.length;
  const rest = (source.text.slice(lineStart, start) + source.text.slice(end, nextLine)).trim();
  const isAlone = rest === '' || (rest === '{}' && ts.isJsxExpression(nodeAt(source, start)));
  return [
    isAlone
      ? replace(source, lineStart, nextLine, '')
      : replace(source, source.text.slice(0, start).trimEnd().length, end, ''),
  ];
}
