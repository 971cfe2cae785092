import { ts } from 'ts-morph';
import { asCallback, catchingAt, withCatch } from '../answers/catching';
import { insert, type FixContext } from '../text/fix';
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
  const callback = render(
    styleOf(source),
    asCallback(source, catching, `${member}: `, ''),
    indentAt(source, end.end - 1),
  );
  const edits = !observer
    ? [insert(source, end.arguments.pos, `{ ${callback} }`)]
    : ts.isObjectLiteralExpression(observer)
      ? [insert(source, observer.properties.pos, ` ${callback},`)]
      : context.analysis.resolver.valuesOf(observer).some(({ kind }) => kind === 'function') ||
          /^console\./.test(observer.getText())
        ? [insert(source, observer.getStart(), '{ next: '), insert(source, observer.end, `, ${callback} }`)]
        : undefined;
  return edits && { form: 'catch', ...withCatch(catching, ...edits) };
}
