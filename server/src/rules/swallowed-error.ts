import { ts } from 'ts-morph';
import { indexOf } from '../analysis/syntax/file-index';
import { argumentsOf, isInlineFunction } from '../analysis/syntax/nodes';
import { headOf, spanOf, type Span } from '../analysis/syntax/spans';
import type { Problem, RuleContext } from './finding';

function isEmptyAndUnexplained(body: ts.Block): boolean {
  const source = body.getSourceFile();
  const restOfLine = source.text.slice(body.end, source.getLineEndOfPosition(body.end));
  return /^\{\s*\}$/.test(body.getText()) && !/^[\s);,]*\/[/*]/.test(restOfLine);
}

export function swallowedError({ source }: RuleContext): Problem[] {
  const { catches, calls } = indexOf(source);
  const clauses = catches.map((clause) => ({
    body: clause.block,
    span: { ...spanOf(clause), end: clause.getStart() + 'catch'.length },
  }));
  const callbacks = (calls.get('catch') ?? []).flatMap((call): { body: ts.Block; span: Span }[] => {
    const [handler] = argumentsOf(call);
    return handler && isInlineFunction(handler) && ts.isBlock(handler.body)
      ? [{ body: handler.body, span: headOf(call) }]
      : [];
  });
  return [...clauses, ...callbacks]
    .filter(({ body }) => isEmptyAndUnexplained(body))
    .map(({ body, span }) => ({
      rule: 'swallowed-error',
      severity: 'information',
      span,
      message: 'This catch hides every error. Report the error, or say in a comment why it does not matter.',
      subject: { kind: 'empty-catch', body },
    }));
}
