import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { textOfName } from '../../analysis/syntax/names';
import { argumentsOf, isNullish, parametersOf, type FunctionNode } from '../../analysis/syntax/nodes';
import type { GuardIdiom } from '../../hosts/model/host';
import { quoted, styleOf } from '../text/style';
import { refusalLike } from './refusal-forms';

const CALLBACK = /^(ack\w*|callback|cb|done|reply|respond)$/;

/** A refusal in the form of the file's other answers. */
function refusalIn(source: ts.SourceFile, callback: string): string {
  const words = quoted(styleOf(source), 'Internal error');
  const firsts = (indexOf(source).calls.get(callback) ?? []).flatMap((call) => argumentsOf(call).slice(0, 1));
  const answers = firsts.filter(ts.isObjectLiteralExpression);
  // The first argument is then for the error alone.
  if (answers.length === 0 && firsts.some(isNullish))
    return firsts.some(ts.isNewExpression) ? `new Error(${words})` : words;
  const membersOf = ({ properties }: ts.ObjectLiteralExpression): ts.PropertyAssignment[] =>
    properties.filter(ts.isPropertyAssignment);
  const refuses = ({ name, initializer }: ts.PropertyAssignment): boolean =>
    initializer.kind === ts.SyntaxKind.FalseKeyword || name.getText().startsWith('err');
  const alike = answers
    .filter((answer) => membersOf(answer).some(refuses))
    .map((answer) => refusalLike(answer, words))
    .find(Boolean);
  if (alike) return alike;
  const success = answers
    .flatMap(membersOf)
    .find(
      ({ name, initializer }) =>
        /^(ok|success)$/.test(name.getText()) && initializer.kind === ts.SyntaxKind.TrueKeyword,
    );
  return `{ ${success ? `${success.name.getText()}: false, ` : ''}error: ${words} }`;
}

/** Tells a client that waits for an answer, in a form that the callback's type allows. */
export function acknowledgement({ code }: Analysis, fn: FunctionNode, idiom: GuardIdiom): string | undefined {
  const parameters = parametersOf(fn);
  const last = parameters.at(-1);
  const name = textOfName(last?.name) ?? '';
  if (!last || !CALLBACK.test(name)) return undefined;
  const source = fn.getSourceFile();
  const [signature] = code.checker.getTypeAtLocation(last).getNonNullableType().getCallSignatures();
  const reply = signature?.parameters[0] && code.checker.getTypeOfSymbol(signature.parameters[0]);
  const takesAnything =
    !signature || (reply !== undefined && (reply.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0);
  const takesError =
    reply?.getProperty('error') &&
    reply.getProperties().every((each) => each.name === 'error' || each.flags & ts.SymbolFlags.Optional);
  if ((!takesAnything && !takesError) || last.questionToken) return idiom.acknowledges?.otherwise;
  const style = styleOf(source);
  const refusal = takesAnything ? refusalIn(source, name) : `{ error: ${quoted(style, 'Internal error')} }`;
  const callback = `$${parameters.length - 1}`;
  // A client is free to send no callback, or something else in its place.
  return `if (typeof ${callback} === ${quoted(style, 'function')}) ${callback}(${refusal});`;
}
