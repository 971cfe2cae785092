import { ts } from 'ts-morph';
import { asCallback, catchingAt, withCatch } from '../answers/catching';
import { shifted } from '../text/blocks';
import { insert, replaceNode, type FixContext } from '../text/fix';
import type { Guarded } from './guard-function';
import { indentAt, render, styleOf } from '../text/style';

/** Gives the call that subscribes to a chain a callback for the chain's failures. */
export function addErrorCallback(
  context: FixContext,
  end: ts.CallExpression,
  member: string,
  where: string,
): Guarded | undefined {
  const catching = catchingAt(context, end, where);
  if (!catching || end.arguments.length > 1) return undefined;
  const source = end.getSourceFile();
  const [observer] = end.arguments;
  const style = styleOf(source);
  const indent = indentAt(source, end.expression.end);
  const inside = indent + style.indent;
  const callback = render(style, asCallback(source, catching, `${member}: `, ''), inside);
  const line = (text: string): string => `${style.newline}${inside}${text},`;
  const object = (...members: string[]): string => `{${members.map(line).join('')}${style.newline}${indent}}`;
  const isFunction = (node: ts.Expression): boolean =>
    context.analysis.resolver.functionsOf(node).length > 0 || /^console\./.test(node.getText());
  const last = observer && ts.isObjectLiteralExpression(observer) ? observer.properties.at(-1) : undefined;
  const edits = !observer
    ? [insert(source, end.arguments.pos, object(callback))]
    : last
      ? [insert(source, last.end, `,${line(callback).slice(0, -1)}`)]
      : isFunction(observer)
        ? [
            replaceNode(
              observer,
              object(`next: ${shifted(source, observer.getStart(), observer.end, style.indent)}`, callback),
            ),
          ]
        : undefined;
  return edits && { form: 'catch', ...withCatch(catching, ...edits) };
}
