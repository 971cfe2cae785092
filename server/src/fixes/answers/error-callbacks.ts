import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { evidenceOf, flowOfFunction, isKnown } from '../../analysis/judge/escapes/evidence';
import { declaredName, chainStart, textOfName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  contains,
  findOwn,
  isNullish,
  mentionsOf,
  parametersOf,
  type FunctionNode,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { callsOfParameter, isContinuationName } from '../../analysis/resolve/parameters';
import { ERROR_NAME } from '../../hosts/apis/language';
import { lastOf } from './fall-throughs';
import { asError, asMessage } from '../text/errors';
import type { Mishap } from '../text/fix';
import { isVisible } from '../text/parameters';
import { quoted, styleOf } from '../text/style';

/** What an argument is called when it can only be an error: `e` may be an event. */
const PASSED_ERROR = /^(er|err|error)$/;

/** The `callback` of `function load(callback)`, which its caller waits on. */
export interface ErrorCallback {
  name: string;
  /** The statement that gives it the error. */
  statement: string;
  /** Then a try around its call would call it twice, and it would throw out of the catch. */
  canThrow: boolean;
  /** Some caller's callback never looks at its error, and would take a failure for a result. */
  isDeaf: boolean;
  /** Where none is given, the function finishes its work in some other way: `cb ? cb(err) : exit(1)`. */
  hasAlternative: boolean;
}

export function errorCallbackOf(
  analysis: Analysis,
  fn: FunctionNode,
  place: ts.Node,
  error: string,
): ErrorCallback | undefined {
  const parameters = parametersOf(fn);
  const last = parameters.at(-1);
  const name = textOfName(last?.name) ?? '';
  if (!last || !isVisible(analysis.code, name, fn, place)) return undefined;
  const calls = callsOfParameter(fn, parameters.length - 1);
  // `callback(null, err)` gives the error second.
  if (calls.some((call) => PASSED_ERROR.test(argumentsOf(call)[1]?.getText() ?? ''))) return undefined;
  const source = fn.getSourceFile();
  const wantsText =
    styleOf(source).isTypeScript &&
    analysis.entries.ofFunction(fn).some(({ host }) => host.wantsTextIn?.includes(declaredName(fn) ?? ''));
  const example = calls.find(
    (call) =>
      (wantsText || takesAnError(analysis, call)) &&
      (isContinuationName(last.name) || PASSED_ERROR.test(argumentsOf(call)[0]?.getText() ?? '')),
  );
  if (!example) return undefined;
  const callbacks = analysis.resolver.functionsOf(example.expression);
  const isDeaf = callbacks.some(({ node }) => ignoresError(node));
  const canThrow = callbacks.some((callback) =>
    evidenceOf(analysis, flowOfFunction(analysis, callback, 'throws')).some(isKnown),
  );
  const isOptional =
    last.questionToken !== undefined ||
    new RegExp(`if ?\\(!?${name}\\b|typeof ?\\(?${name}\\b|\\b${name} ?(&&|\\?)`).test(fn.body.getText());
  const typeTest = new RegExp(`typeof ${name} [!=]==? (['"])function\\1`).exec(fn.body.getText())?.[1];
  const test = typeTest ? `typeof ${name} === ${typeTest}function${typeTest}` : name;
  // A listener's callback answers a peer, to whom an Error would travel as `{}`.
  const isOfPeer = analysis.entries.ofFunction(fn).some(({ event }) => event !== undefined);
  const given = isOfPeer && !calls.some(passesAnError) ? asMessage(source, error) : asError(source, error);
  const rest = wantsText ? `, ${quoted(styleOf(source), '')}` : '';
  const statement = `${isOptional ? `if (${test}) ` : ''}${name}(${given}${rest});`;
  return {
    name,
    statement,
    canThrow,
    isDeaf,
    hasAlternative: calls.some((call) => hasAlternative(call, name)),
  };
}

function hasAlternative(call: Invocation, name: string): boolean {
  const isChoice = (node: ts.Node): boolean | 'quit' => {
    if (ts.isFunctionLike(node)) return 'quit';
    const test = ts.isConditionalExpression(node)
      ? node.condition
      : ts.isIfStatement(node) && node.elseStatement && node.expression;
    return !!test && mentionsOf(test, name).length > 0;
  };
  return ts.findAncestor(call, isChoice) !== undefined;
}

function passesAnError(call: Invocation): boolean {
  return /^(e|er|err|error)$|^new \w*Error/.test(argumentsOf(call)[0]?.getText() ?? '');
}

function ignoresError(callback: FunctionNode): boolean {
  const [error] = parametersOf(callback);
  const isUnused = (name: string): boolean => mentionsOf(callback.body, name).length === 0;
  return error ? ts.isIdentifier(error.name) && isUnused(error.name.text) : isUnused('arguments');
}

/** `callback(err)` shows that the error comes first. So does `callback(null, value)`, where the types agree. */
function takesAnError({ code: { checker } }: Analysis, call: Invocation): boolean {
  const [first, second] = argumentsOf(call);
  if (!first) return false;
  if (!second) return passesAnError(call);
  if (!isNullish(first) && !PASSED_ERROR.test(first.getText())) return false;
  if (!styleOf(call.getSourceFile()).isTypeScript) return true;
  return checker
    .getTypeAtLocation(call.expression)
    .getNonNullableType()
    .getCallSignatures()
    .every((signature) => {
      const [slot, ...rest] = signature.getDeclaration().parameters;
      return (
        /^(any|unknown)$|(^|\| )Error\b/.test(slot?.type?.getText() ?? '') &&
        rest.every((each) => checker.isOptionalParameter(each))
      );
    });
}

/** The `err` of `(err, files) => …`, where the callback trips over the missing `files`. */
function errorBehind(fn: FunctionNode, { node, failure }: Mishap): string | undefined {
  const [error, value] = parametersOf(fn).map(({ name }) => textOfName(name));
  if (!error || !ERROR_NAME.test(error) || !failure?.cause.isRead || !contains(fn, node)) return undefined;
  return ts.isExpression(node) && chainStart(node).getText() === value ? error : undefined;
}

/** That error, where the callback never looks at it. */
export function ignoredErrorOf(fn: FunctionNode, mishap: Mishap): string | undefined {
  const error = errorBehind(fn, mishap);
  return error && mentionsOf(fn.body, error).length === 0 ? error : undefined;
}

/** The callback tests its error, and then goes on. A branch that throws or returns does not go on. */
export function fallsPastError(fn: FunctionNode, mishaps: readonly Mishap[]): boolean {
  const error = mishaps.map((each) => errorBehind(fn, each)).find(Boolean);
  const mentions = error ? mentionsOf(fn.body, error) : [];
  const stopsOnIt = findOwn(fn.body, ts.isIfStatement).some(
    ({ expression, thenStatement }) =>
      mentions.some((each) => contains(expression, each)) &&
      (mishaps.some(({ node }) => contains(thenStatement, node)) ||
        (expression.getText() === error && ts.isReturnStatement(lastOf(thenStatement) ?? thenStatement))),
  );
  return mentions.length > 0 && !stopsOnIt;
}

/** The `if (err)` with which a callback begins to deal with its error. */
export function errorTestOf(fn: FunctionNode): ts.IfStatement | undefined {
  const error = textOfName(parametersOf(fn)[0]?.name) ?? '';
  const statements: readonly ts.Statement[] =
    ts.isBlock(fn.body) && ERROR_NAME.test(error) ? fn.body.statements : [];
  return statements.filter(ts.isIfStatement).find(({ expression }) => expression.getText() === error);
}

export function takesErrorFirst(fn: FunctionNode): boolean {
  return ERROR_NAME.test(textOfName(parametersOf(fn)[0]?.name) ?? '');
}
