import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { tellsUser } from '../../analysis/judge/escapes/interface-state';
import { textFact } from '../../analysis/syntax/file-facts';
import { indexOf } from '../../analysis/syntax/file-index';
import { chainStart, dottedName, finalName, textOfName } from '../../analysis/syntax/names';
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
  parametersOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { MAY_SHOW_ERROR, SETS_ERROR, SHOWS_ERROR, SYSTEM_NOTICES } from '../../hosts/apis/answers';
import { NO_FAILURE, TELLS_USER } from '../../hosts/apis/protocols';
import { cached } from '../../workspace/collections';
import type { Report } from '../text/fix';
import { borrow, isReachable } from '../text/reach';
import { quoted, styleOf } from '../text/style';
import { borrowHook } from './hooks';
import { isAnyLogCall } from './log-calls';
import { HABIT, caughtNameAt, errorFor, isCaughtError, likeliestModels } from './precedents';
import { wordedAsUsual, wordingCallIn, wordsAt } from './wording';

const TEXT_KEYS = ['description', 'message', 'errorMessage', 'text', 'content', 'body', 'title'];
const LEVEL = /^(error|danger|destructive|negative|red)$/;
const LEVEL_KEY = /^(type|level|kind|variant|severity|status|colou?r|icon|intent|appearance|theme|tone)$/;
const OF_A_QUESTION = /(cancel|deny)Button/i;

const notices = new WeakMap<Analysis, ts.CallExpression[]>();
const tellingPackages = new WeakMap<object, Map<unknown, boolean>>();

function levelOf(node: ts.Node | undefined): string | undefined {
  return LEVEL.test(literalText(node) ?? '') ? literalText(node) : undefined;
}

function membersOf(node: ts.Expression | undefined): ts.PropertyAssignment[] {
  return node && ts.isObjectLiteralExpression(node) ? node.properties.filter(ts.isPropertyAssignment) : [];
}

/** The notifier in `.catch(showError)`. */
function handedToCatch({ expression, arguments: [handler] }: ts.CallExpression): ts.Expression | undefined {
  const name = (finalName(expression) === 'catch' && handler && dottedName(handler)) || '';
  return SHOWS_ERROR.test(name) || MAY_SHOW_ERROR.test(name) ? handler : undefined;
}

export function showsError(call: ts.Node): call is ts.CallExpression {
  if (!ts.isCallExpression(call) || call.arguments.length === 0) return false;
  const name = dottedName(call.expression) ?? '';
  if (SYSTEM_NOTICES.test(name)) return false;
  const hasLevel = (): boolean =>
    call.arguments.some(
      (each) =>
        levelOf(each) ??
        membersOf(each).some(
          ({ name, initializer }) => LEVEL_KEY.test(name.getText()) && levelOf(initializer),
        ),
    );
  return (
    SHOWS_ERROR.test(name) ||
    handedToCatch(call) !== undefined ||
    (MAY_SHOW_ERROR.test(name) && !NO_FAILURE.test(name) && (caughtNameAt(call) !== undefined || hasLevel()))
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
    invocations.some(({ expression }) => TELLS_USER.test(dottedName(expression) ?? ''))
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

function mentionsText(argument: ts.Expression): boolean {
  return (
    ts.isStringLiteralLike(argument) ||
    ts.isTemplateExpression(argument) ||
    /\.message\b|\bt\(/.test(argument.getText())
  );
}

/** The model's arguments, with its own words replaced. Undefined if it is not plain where the words go. */
function argumentsAfter(
  analysis: Analysis,
  model: ts.CallExpression,
  place: ts.Node,
  error: string,
  words: string,
): string | undefined {
  const source = place.getSourceFile();
  const [first, second] = model.arguments;
  const quotedLevel = (node: ts.Node | undefined): string | undefined =>
    levelOf(node) && quoted(styleOf(source), levelOf(node) ?? '');
  // Its level and its settings, such as how long it stays, hold for any error.
  const levelsIn = (node: ts.Expression | undefined): string[] =>
    membersOf(node).flatMap(({ name, initializer }) => {
      const isLevel = LEVEL_KEY.test(name.getText()) && ts.isStringLiteralLike(initializer);
      const value = isLevel
        ? quoted(styleOf(source), initializer.text)
        : (quotedLevel(initializer) ?? /^(true|false|\d+)$/.exec(initializer.getText())?.[0]);
      return value && !OF_A_QUESTION.test(name.getText()) ? `${name.getText()}: ${value}` : [];
    });
  // A form library's `setError` takes the name of a field first.
  if (!first || (second && SETS_ERROR.test(dottedName(model.expression) ?? ''))) return undefined;
  if (handedToCatch(model)) return error;
  // No form below has a third argument.
  const third = analysis.resolver
    .functionsOf(model.expression)
    .flatMap(({ node }) => parametersOf(node)[2] ?? []);
  if (third.some((each) => each.type && !each.questionToken && !each.initializer && !each.dotDotDotToken))
    return undefined;
  // A package's toast shows what it is given, and cannot show an Error.
  const isOfPackage = analysis.resolver.apiNamesOf(model.expression).some((name) => !name.startsWith('?'));
  if (isCaughtError(first)) return isOfPackage ? words : errorFor(analysis, first, source, error);
  if (ts.isObjectLiteralExpression(first)) {
    const [text] = TEXT_KEYS.flatMap((key) =>
      membersOf(first).filter(({ name }) => textOfName(name) === key),
    );
    // A notifier may need a title.
    const title = membersOf(first).find((each) => each !== text && textOfName(each.name) === 'title');
    const isTranslated =
      title !== undefined && (!ts.isStringLiteralLike(title.initializer) || /^[\w$.]+\(/.test(words));
    const heading = title ? [`title: ${isTranslated ? words : quoted(styleOf(source), 'Error')}`] : [];
    // With no words for a title of its own, the message is said once, as the title.
    const body = isTranslated ? [] : [`${text?.name.getText()}: ${words}`];
    return text && `{ ${[...levelsIn(first), ...heading, ...body].join(', ')} }`;
  }
  if (levelOf(first)) {
    // What follows the words are settings, such as how long the notice stays.
    const settings = model.arguments.slice(2).every(ts.isLiteralExpression) ? model.arguments.slice(2) : [];
    return second && [quotedLevel(first), words, ...settings.map((each) => each.getText())].join(', ');
  }
  const type = analysis.code.checker.getTypeAtLocation(first);
  if (!(type.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.Any)) || literalText(first) === '')
    return undefined;
  if (second && isCaughtError(second)) return `${words}, ${errorFor(analysis, second, source, error)}`;
  const options =
    quotedLevel(second) ?? (levelsIn(second).length > 0 ? `{ ${levelsIn(second).join(', ')} }` : undefined);
  if (options) return `${words}, ${options}`;
  if (second && ts.isIdentifier(second) && /opt(ion)?s$|config$/i.test(second.text))
    return model.getSourceFile() === source && isReachable(analysis, second, place)
      ? `${words}, ${second.text}`
      : undefined;
  if (!second || ts.isObjectLiteralExpression(second)) return words;
  // A helper of the project's may count on its second argument.
  if (!mentionsText(second))
    return analysis.resolver.functionsOf(model.expression).length > 0 ? undefined : words;
  const title = generalTitleIn(first, source);
  return title && `${title}, ${words}`;
}

/** The first of a notifier's two texts, where it suits any error. A translated one can be used only in its own file. */
function generalTitleIn(title: ts.Expression, source: ts.SourceFile): string | undefined {
  const text = literalText(title);
  if (!/^error$|\berror['"]\)$/i.test(text ?? title.getText())) return undefined;
  if (text !== undefined) return quoted(styleOf(source), text);
  return title.getSourceFile() === source ? title.getText() : undefined;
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

/** A helper of the project's that always writes its error to the log. */
function logsItsArgument({ resolver }: Analysis, callee: ts.Expression): boolean {
  const logs = (fn: FunctionNode): boolean =>
    (ts.isBlock(fn.body) ? fn.body.statements.filter(ts.isExpressionStatement) : []).some(
      ({ expression: call }) =>
        ts.isCallExpression(call) &&
        isAnyLogCall(call) &&
        call.arguments.some((each) => each.getText() === parametersOf(fn)[0]?.name.getText()),
    );
  const helpers = resolver.functionsOf(callee);
  return helpers.length > 0 && helpers.every(({ node }) => logs(node));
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
  const rethrows = (callee: ts.Expression): boolean =>
    analysis.resolver
      .functionsOf(callee)
      .some(({ node }) => findOwn(node.body, ts.isThrowStatement).length > 0);
  const inForm = ownErrorStateAt(place);
  const ownWords = wordsAt(analysis, [...inForm, ...all], place);
  const words = ownWords ?? `${error} instanceof Error ? ${error}.message : String(${error})`;
  for (const model of [inForm, helpersIn(analysis, source), habitual, all].flatMap((models) =>
    likeliestModels(analysis, models, place),
  )) {
    // A dialog that blocks the page is a last resort, and no habit to spread.
    if (finalName(calleeOf(model)) === 'alert' && model.getSourceFile() !== source) continue;
    const worded = wordedAsUsual(analysis, model, all, place, error);
    const given = argumentsAfter(analysis, model, place, error, worded?.name ?? words);
    const callee =
      given !== undefined &&
      !rethrows(calleeOf(model)) &&
      (borrow(analysis, localCalleeOf(model), place) ?? borrowHook(analysis, calleeOf(model), place));
    // One that this file could import only under another name is not its way.
    if (!callee || callee.name.split('.')[0] !== chainStart(calleeOf(model)).getText()) continue;
    const doubt =
      !ownWords &&
      given.includes(words) &&
      !showsOwnMessage(model) &&
      all.filter(showsOwnMessage).length < HABIT
        ? 'the application translates its messages, and has none for this failure'
        : undefined;
    return {
      lines: [...switchesBeside(analysis, model, place), `${callee.name}(${given});`],
      edits: [...callee.edits, ...(worded?.edits ?? [])],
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
