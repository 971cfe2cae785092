import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { tellsUser } from '../../analysis/judge/escapes/interface-state';
import { textFact } from '../../analysis/syntax/file-facts';
import { indexOf } from '../../analysis/syntax/file-index';
import { chainStart, declaredName, dottedName, finalName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  callTaking,
  enclosingFunction,
  findAll,
  findOwn,
  insideOf,
  isInsideTry,
  isNullish,
  literalText,
  mentionsOf,
} from '../../analysis/syntax/nodes';
import { MAY_SHOW_ERROR, SETS_ERROR, SHOWS_ERROR, SYSTEM_NOTICES } from '../../hosts/apis/answers';
import { SHOWS_MESSAGE } from '../../hosts/apis/language';
import { NO_FAILURE, TELLS_USER } from '../../hosts/apis/protocols';
import { cached, unique } from '../../workspace/collections';
import { isComponentPath } from '../../workspace/paths';
import { asText } from '../text/errors';
import type { Report } from '../text/fix';
import { borrow, isReachable } from '../text/reach';
import { logsItsArgument, onlyGivesValue, rethrows } from './helper-traits';
import { borrowHook, type Borrowed } from './hooks';
import { argumentsAfter, handedToCatch, hasLevel } from './notice-arguments';
import { HABIT, caughtNameAt, isCaughtError, likeliestModels } from './precedents';
import { wordedAsUsual, wordingCallIn, wordsAt } from './wording';

const notices = new WeakMap<Analysis, ts.CallExpression[]>();
const usualHelpers = new WeakMap<Analysis, ts.CallExpression[]>();
const tellingPackages = new WeakMap<object, Map<unknown, boolean>>();

export function showsError(call: ts.Node): call is ts.CallExpression {
  if (!ts.isCallExpression(call) || call.arguments.length === 0) return false;
  const name = dottedName(call.expression) ?? '';
  if (SYSTEM_NOTICES.test(name)) return false;
  return (
    SHOWS_ERROR.test(name) ||
    handedToCatch(call) !== undefined ||
    (MAY_SHOW_ERROR.test(name) &&
      !NO_FAILURE.test(name) &&
      (caughtNameAt(call) !== undefined || hasLevel(call)))
  );
}

function noticesIn(source: ts.SourceFile): ts.CallExpression[] {
  return indexOf(source).invocations.filter(showsError);
}

const SHOWS_ERRORS = textFact('shows errors', (source) => noticesIn(source).length > 0);

const SPEAKS_TO_USER = textFact('has a way to speak to the user', (source) => {
  const { catches, calls, invocations } = indexOf(source);
  return (
    [...catches, ...(calls.get('catch') ?? []).flatMap(argumentsOf)].some(tellsUser) ||
    invocations.some(({ expression }) =>
      [TELLS_USER, SHOWS_MESSAGE].some((form) => form.test(dottedName(expression) ?? '')),
    )
  );
});

export function wrapsNotifier({ resolver }: Analysis, { expression }: ts.CallExpression): boolean {
  return resolver.functionsOf(expression).some(({ node }) => findOwn(node.body, showsError).length > 0);
}

/** The calls by which a file's catches give their error to a helper of the project's that shows it. */
function helpersIn(analysis: Analysis, source: ts.SourceFile): ts.CallExpression[] {
  return indexOf(source)
    .catches.flatMap((clause) => findOwn(clause, ts.isCallExpression))
    .filter(
      ({ arguments: [first, more] }) =>
        first && !more && mentionsOf(first, caughtNameAt(first) ?? '').length > 0,
    )
    .filter((call) => wrapsNotifier(analysis, call));
}

/** The same in any file, for each helper that holds one of these notices and that many catches call. */
function habitualHelpers(analysis: Analysis, shown: readonly ts.CallExpression[]): ts.CallExpression[] {
  const names = unique(shown.flatMap((notice) => declaredName(enclosingFunction(notice) ?? notice) ?? []));
  return names.flatMap((name) => {
    const calls = analysis.code
      .mentions('calls', name)
      .filter(ts.isCallExpression)
      .filter((call) => call.arguments.length === 1 && call.arguments.every(isCaughtError))
      .filter((call) => wrapsNotifier(analysis, call));
    return calls.length >= HABIT ? calls : [];
  });
}

/** The calls by which the function at a place shows its other failures in its own form: `setError('…')`. */
function ownErrorStateAt(place: ts.Node): ts.CallExpression[] {
  const fn = enclosingFunction(insideOf(place));
  return (fn ? findAll(fn, ts.isCallExpression) : []).filter(
    ({ expression, arguments: [text, more] }) =>
      SETS_ERROR.test(dottedName(expression) ?? '') &&
      text &&
      !more &&
      !isNullish(text) &&
      !/^(true|false)$/.test(text.getText()) &&
      literalText(text) !== '',
  );
}

/** `toast.error(error.message)`, which nothing translates. */
function showsOwnMessage(model: ts.CallExpression): boolean {
  return model.arguments.some((each) => each.getText() === `${caughtNameAt(model)}.message`);
}

/** A form may show its message only while a flag is set: `setError(true); setErrorMessage('…')`. */
function switchesBeside(analysis: Analysis, model: ts.CallExpression, place: ts.Node): string[] {
  const block = model.parent.parent;
  if (!SETS_ERROR.test(dottedName(model.expression) ?? '') || !ts.isBlock(block)) return [];
  return block.statements
    .filter(ts.isExpressionStatement)
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .filter(
      (call) =>
        /^set\w*Error\w*\(true\)$/.test(call.getText()) && isReachable(analysis, call.expression, place),
    )
    .map((call) => `${call.getText()};`);
}

/** `toast(displayError(error))`, `dispatch(showError(text))`: the inner call alone shows nothing. */
function isResultUsed(call: ts.CallExpression): boolean {
  const { parent } = call;
  return (
    !handedToCatch(call) &&
    (callTaking(call) !== undefined ||
      ts.isTemplateSpan(parent) ||
      ts.isJsxExpression(parent) ||
      ts.isPropertyAssignment(parent) ||
      ts.isVariableDeclaration(parent) ||
      (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.PlusToken))
  );
}

/** A script that draws nothing and that nothing imports, such as an extension's in other people's pages, has none of the application round it. */
function standsApart({ programs }: Analysis, source: ts.SourceFile): boolean {
  const { elements, imports } = indexOf(source);
  return (
    elements.size + imports.size === 0 && !isComponentPath(source.fileName) && !programs.isImported(source)
  );
}

/** Tells the user of a failure, in the way that the application does elsewhere. */
export function noticeAt(analysis: Analysis, place: ts.Node, error: string): Report | undefined {
  const source = place.getSourceFile();
  // Each component has a `setError` of its own, and one may take an Error where another shows a text.
  const isOfAnother = (model: ts.CallExpression): boolean =>
    model.getSourceFile() !== source && SETS_ERROR.test(dottedName(model.expression) ?? '');
  const all = cached(notices, analysis, () =>
    analysis.code.filesWhere(SHOWS_ERRORS).flatMap(noticesIn),
  ).filter((model) => !isOfAnother(model) && !isResultUsed(model));
  const calleeOf = (model: ts.CallExpression): ts.Expression => handedToCatch(model) ?? model.expression;
  // `this.notices.show` of another class can be used here if this file calls it too.
  const localCalleeOf = (model: ts.CallExpression): ts.Expression =>
    (indexOf(source).calls.get(finalName(calleeOf(model)) ?? '') ?? [])
      .map(({ expression }) => expression)
      .find((each) => each.getText() === calleeOf(model).getText() && isReachable(analysis, each, place)) ??
    calleeOf(model);
  const takers = all.filter(
    (model) =>
      handedToCatch(model) ?? wordingCallIn(model) ?? model.arguments.slice(0, 1).some(isCaughtError),
  );
  // One that takes the error itself knows best how to word it, if it is the project's habit.
  const habitual = takers.filter(
    (model) =>
      model.getSourceFile() === source ||
      takers.filter((each) => calleeOf(each).getText() === calleeOf(model).getText()).length >= HABIT,
  );
  const inForm = ownErrorStateAt(place);
  const ownWords = wordsAt(analysis, [...inForm, ...all], place);
  const words = ownWords?.name ?? asText(error);
  const showsItself = all.some((model) => model.getSourceFile() === source);
  const helpers = showsItself ? [] : cached(usualHelpers, analysis, () => habitualHelpers(analysis, all));
  for (const model of [inForm, helpersIn(analysis, source), helpers, habitual, all].flatMap((models) =>
    likeliestModels(analysis, models, place),
  )) {
    // A dialog that blocks the page is a last resort, and no habit to spread.
    if (finalName(calleeOf(model)) === 'alert' && model.getSourceFile() !== source) continue;
    const worded = wordedAsUsual(analysis, model, all, place, error);
    const given = argumentsAfter(analysis, model, place, error, worded?.name ?? words);
    if (
      given === undefined ||
      rethrows(analysis, calleeOf(model)) ||
      onlyGivesValue(analysis, calleeOf(model))
    )
      continue;
    const callee: Borrowed | undefined =
      borrow(analysis, localCalleeOf(model), place) ?? borrowHook(analysis, calleeOf(model), place);
    // One that this file could import only under another name is not its way.
    if (!callee || callee.name.split('.')[0] !== chainStart(calleeOf(model)).getText()) continue;
    if (callee.edits.length > 0 && standsApart(analysis, source)) continue;
    const doubt =
      !ownWords &&
      given.includes(words) &&
      !showsOwnMessage(model) &&
      all.filter(showsOwnMessage).length < HABIT
        ? 'the application translates its messages, and has none for this failure'
        : undefined;
    const needs = [callee, ...(ownWords && given.includes(words) ? [ownWords] : [])];
    return {
      lines: [...switchesBeside(analysis, model, place), `${callee.name}(${given});`],
      edits: [...needs.flatMap(({ edits }) => edits), ...(worded?.edits ?? [])],
      declares: needs.flatMap(({ declares }) => declares ?? []),
      showsUser: true,
      logsToo: given === error && logsItsArgument(analysis, calleeOf(model)),
      doubt,
    };
  }
  return undefined;
}

/** Whether the pages of this package have messages or dialogs, or a catch that does more than log. A guard that only logs then falls short. */
export function hasWayToTell({ code, packages, programs }: Analysis, source: ts.SourceFile): boolean {
  const telling = cached(tellingPackages, code, () => new Map<unknown, boolean>());
  const owner = packages.ownerOf(source.fileName);
  return cached(telling, owner, () =>
    code.files.some(
      (file) =>
        packages.ownerOf(file.fileName) === owner &&
        programs.runtimeOf(file) === 'browser' &&
        !programs.isForeign(file) &&
        code.facts.of(SPEAKS_TO_USER, file),
    ),
  );
}

/** A try round a dropped promise says what its author wants of a failure. That may be to keep quiet. */
export function isMeantToBeQuiet(place: ts.Node): boolean {
  const statement = isInsideTry(place) ? ts.findAncestor(place, ts.isTryStatement) : undefined;
  return statement?.catchClause !== undefined && findOwn(statement.catchClause, showsError).length === 0;
}
