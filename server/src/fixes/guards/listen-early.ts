import { ts } from 'ts-morph';
import { dottedName, finalName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  enclosingFunction,
  isInvocation,
  mentionsOf,
  receiverOf,
  withWrappers,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { MAKES_STREAM } from '../../hosts/apis/answers';
import { asCallback, errorNameAt } from '../answers/catching';
import { declarationOf } from '../answers/scene';
import { isSurelyList, isSurelyPromise } from '../answers/sure-values';
import { insertAfter, isInStatementList, movedOut } from '../text/blocks';
import { replaceNode, type FixContext } from '../text/fix';
import { hoistable } from '../text/hoisting';
import { freshName, indentAt, render, styleOf, type Lines } from '../text/style';
import type { Guarded } from './guard-function';

/** A second listener on the stored promise: the later `await` still throws, and still responds. */
export function listenEarly(
  context: FixContext,
  call: ts.Expression,
  where: string,
  isAwaited: boolean,
): Guarded | undefined {
  const holder = withWrappers(call).parent;
  if (isAwaited && ts.isCallExpression(holder)) return listenBeforeStoring(context, call, holder);
  const target = ts.isVariableDeclaration(holder)
    ? holder.name
    : ts.isBinaryExpression(holder) && holder.left;
  const statement = ts.isVariableDeclaration(holder) ? holder.parent.parent : holder.parent;
  if (!target || !isInStatementList(statement) || !ts.isExpression(target)) return undefined;
  const source = call.getSourceFile();
  const name = dottedName(target);
  if (!name) return undefined;
  const error = errorNameAt(context, call);
  const promise = isSurelyPromise(context.analysis, call)
    ? name
    : `Promise.${isSurelyList(context.analysis, call) ? 'all' : 'resolve'}(${name})`;
  if (isAwaited)
    return isWaitedFor(target)
      ? {
          form: 'catch',
          edits: [insertAfter(statement, quietListener(promise, name))],
          doubt: doubtAboutSharing(context, call),
        }
      : undefined;
  const report = context.reporter.report(call, error, where);
  if (!report) return undefined;
  const lines = asCallback(source, { error, lines: report.lines }, `${promise}.catch(`, ');');
  return { form: 'catch', edits: [...report.edits, insertAfter(statement, lines)], doubt: report.doubt };
}

/** Work that feeds a stream stalls once its reader has failed, and then never gets to the await that would throw. */
function doubtAboutSharing({ analysis }: FixContext, call: ts.Expression): string | undefined {
  const isMadeHere = (given: ts.Expression): boolean => {
    const declaration = ts.isIdentifier(given) ? declarationOf(analysis.code, given) : undefined;
    const maker = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    return maker !== undefined && isInvocation(maker) && MAKES_STREAM.test(finalName(maker.expression) ?? '');
  };
  const shared = isInvocation(call) ? argumentsOf(call).find(isMadeHere) : undefined;
  return (
    shared && `the work in between may wait on ${shared.getText()} for ever, so the two need one Promise.all`
  );
}

/** Whether a variable's promise is ever awaited, chained, returned or handed on, and not only read as data. */
function isWaitedFor(variable: ts.Expression): boolean {
  return mentionsOf(unitAround(variable), finalName(variable) ?? '').some(
    (name) =>
      name.pos > variable.end &&
      !ts.isForOfStatement(name.parent) &&
      (!ts.isPropertyAccessExpression(name.parent) ||
        name.parent.name === name ||
        /^(then|catch|finally)$/.test(name.parent.name.text)),
  );
}

function quietListener(promise: string, awaited: string): Lines {
  return [`${promise}.catch(() => {`, `\t// The failure is dealt with where ${awaited} is awaited.`, '});'];
}

/** `list.push(work())`: the promise gets a name, so that it can be listened to and stored. */
function listenBeforeStoring(
  { analysis }: FixContext,
  call: ts.Expression,
  storing: ts.CallExpression,
): Guarded | undefined {
  const [statement, list] = [storing.parent, receiverOf(storing)];
  if (
    !list ||
    !isInStatementList(statement) ||
    !hoistable(call, statement) ||
    !isSurelyPromise(analysis, call)
  )
    return undefined;
  const source = call.getSourceFile();
  const name = freshName(enclosingFunction(call) ?? source, ['pending', 'promise']);
  const rest = [...quietListener(name, list.getText()), `${storing.expression.getText()}(${name});`];
  const style = styleOf(source);
  const indent = indentAt(source, statement.getStart());
  const end = `${style.semicolons ? ';' : ''}${style.newline}${indent}${render(style, rest, indent)}`;
  return storing.arguments.length > 1
    ? undefined
    : {
        form: 'catch',
        edits: [replaceNode(statement, `const ${name} = ${movedOut(call, statement)}${end}`)],
      };
}
