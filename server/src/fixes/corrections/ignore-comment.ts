import { ts } from 'ts-morph';
import { isInLiteralText, nodeAt } from '../../analysis/syntax/positions';
import type { Span } from '../../analysis/syntax/spans';
import { isEditable, originalTextOf, segmentAt } from '../../workspace/components/script-map';
import { insert, replace, type Edit, type Fix } from '../text/fix';
import { indentAt, lineStartOf, styleOf } from '../text/style';

const REASON_PLACEHOLDER = 'say why this is safe';

/** The reason stays inside its comment, whatever it holds. */
export function withReason(fix: Fix, reason: string): Fix {
  const words = reason
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/\*\/|--+!?>|<[/!]|\$\{|`/g, (mark) => [...mark.replace('`', "'")].join(' '));
  return {
    ...fix,
    edits: fix.edits.map((edit) => ({ ...edit, text: edit.text.replace(REASON_PLACEHOLDER, () => words) })),
  };
}

function addToMarkup(source: ts.SourceFile, element: number, text: string): Edit[] | undefined {
  const lineStart = lineStartOf(source, element);
  const indent = originalTextOf(source).slice(lineStart, element);
  // Elsewhere than at a line's start, a comment could change what the page shows.
  if (indent.trim() !== '') return undefined;
  return [
    { ...insert(source, lineStart, `${indent}<!-- ${text} -->${styleOf(source).newline}`), isMarkup: true },
  ];
}

export function addIgnoreComment({ source, start }: Span, rule: string): Edit[] | undefined {
  const text = `bugproof-ignore ${rule}: ${REASON_PLACEHOLDER}`;
  const lineStart = lineStartOf(source, start);
  const segment = segmentAt(source, start);
  if (segment && (segment.kind !== 'editable' || lineStart < segment.pos))
    return addToMarkup(source, segment.element, text);
  const indent = indentAt(source, start);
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
  const text = originalTextOf(source);
  const lineStart = lineStartOf(source, start);
  const following = source.getLineStarts()[source.getLineAndCharacterOfPosition(start).line + 1];
  const nextLine = Math.min(following ?? Infinity, text.length);
  const rest = (text.slice(lineStart, start) + text.slice(end, nextLine)).trim();
  const isAlone = rest === '' || (rest === '{}' && ts.isJsxExpression(nodeAt(source, start)));
  const edit = isAlone
    ? replace(source, lineStart, nextLine, '')
    : replace(source, text.slice(0, start).trimEnd().length, end, '');
  return [isEditable(source, start, end) ? edit : { ...edit, isMarkup: true }];
}
