import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { typeNamesOf } from '../../analysis/resolve/library-members';
import { memberOf } from '../../analysis/resolve/member-lookup';
import { isFunctionValue } from '../../analysis/resolve/value';
import { dottedName, finalName } from '../../analysis/syntax/names';
import { findAll, literalText, parametersOf, receiverOf } from '../../analysis/syntax/nodes';
import {
  ERROR_FIRST_LOGGERS,
  ERROR_LEVELS,
  LOG_LEVELS,
  LOGGER_NAME,
  MESSAGE_FIRST_LOGGERS,
} from '../../hosts/apis/answers';
import { matchesAny } from '../../hosts/model/patterns';
import { append, unique } from '../../workspace/collections';
import { stemOf } from '../../workspace/paths';
import { asMessage, asStack } from '../text/errors';
import { isReachable } from '../text/reach';
import { quoted, styleOf } from '../text/style';
import { caughtNameAt, errorFor, HABIT, isCaughtError, isText, likeliestModels } from './precedents';
import { failureLabel, failureText } from './reporters';
import { recordAfter } from './log-records';
import type { Mishap } from '../text/fix';

/** How a call takes an error: `(error, 'words')`, `('words', error)` or `({ err }, 'words')`. */
type Form = 'error-first' | 'words-first' | 'in-object';

export function isLogCall(call: ts.CallExpression): boolean {
  const logger = LOG_LEVELS.includes(finalName(call.expression) ?? '') && receiverOf(call);
  return !!logger && LOGGER_NAME.test(finalName(logger) ?? '');
}

/** To a logger, or to the console. */
export function isAnyLogCall(call: ts.CallExpression): boolean {
  return isLogCall(call) || receiverOf(call)?.getText() === 'console';
}

/** `req.client.logger` is what other files call `client.logger`. */
function identityOf(logger: ts.Expression): string | undefined {
  return /([^.]+\.)?[^.]+$/.exec(dottedName(logger)?.replace(/^this\./, '') ?? '')?.[0];
}

function callsAtLevel(analysis: Analysis, logger: ts.Expression, level: string): ts.CallExpression[] {
  const identity = identityOf(logger);
  const calls = analysis.code
    .mentions('calls', level)
    .filter(ts.isCallExpression)
    .filter((call) => isLogCall(call) && identityOf(receiverOf(call) ?? call) === identity);
  return likeliestModels(analysis, calls, logger);
}

/** The first level for errors at which the project calls this logger, and those calls. */
function errorLevelOf(
  analysis: Analysis,
  logger: ts.Expression,
): { level: string; models: ts.CallExpression[] } {
  for (const level of ERROR_LEVELS) {
    const models = callsAtLevel(analysis, logger, level);
    if (models.length > 0) return { level, models };
  }
  return { level: 'error', models: [] };
}

/** One word names a part of the program, and is no message. */
function isTag(text: string | undefined): boolean {
  return !!text && !/[\s:]/.test(text);
}

function formOf({ arguments: [first, second] }: ts.CallExpression): Form | undefined {
  if (first && ts.isObjectLiteralExpression(first) && /\berr\b/.test(first.getText())) return 'in-object';
  if (!first || !second) return undefined;
  if (isCaughtError(second)) return 'words-first';
  return isCaughtError(first) && isText(second) && !isTag(literalText(second)) ? 'error-first' : undefined;
}

/** A call in the form that most have. A logger that wants the other order drops the error without a word. */
function commonestOf(models: readonly ts.CallExpression[]): ts.CallExpression | undefined {
  const byForm = new Map<Form | undefined, ts.CallExpression[]>();
  for (const model of models) append(byForm, formOf(model), model);
  byForm.delete(undefined);
  return [...byForm.values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** The `'db'` of `log.error('db', …)`, where call after call begins so. */
function tagFor(models: readonly ts.CallExpression[], source: ts.SourceFile): string | undefined {
  const tags = models.map(({ arguments: given }) => (given.length > 1 ? literalText(given[0]) : undefined));
  if (tags.length < 2 || tags.filter(isTag).length * 2 <= tags.length) return undefined;
  const [own, another] = unique(tags.filter((_each, at) => models[at]?.getSourceFile() === source));
  return isTag(own) && !another ? own : stemOf(source.fileName);
}

/** The `this.name, 'streams'` of `log.error(error, this.name, 'streams')`, where the file's calls go on so. */
function subjectsFor(analysis: Analysis, models: readonly ts.CallExpression[], place: ts.Node): string[] {
  const own = models.filter((each) => each.getSourceFile() === place.getSourceFile());
  const isAtHand = (subject: ts.Expression): boolean =>
    isTag(literalText(subject)) ||
    (dottedName(subject) !== undefined && isReachable(analysis, subject, place));
  const [usable] = own
    .map((each) => each.arguments.slice(1))
    .filter((subjects) => subjects.length > 0 && subjects.every(isAtHand));
  return own.every((each) => each.arguments.length > 1) ? (usable ?? []).map((each) => each.getText()) : [];
}

/** The `winston` of `logger: winston.Logger`, which says what the logger is though the package is not installed. */
function packagesOfType({ parent }: ts.Expression): ts.Identifier[] {
  const type = ts.isParameter(parent) || ts.isPropertyDeclaration(parent) ? parent.type : undefined;
  return type ? findAll(type, ts.isIdentifier).slice(0, 1) : [];
}

/** Other files may have a logger of the same name that takes more. */
function takesOneArgument({ code: { checker } }: Analysis, logger: ts.Expression, level: string): boolean {
  const method = checker.getTypeAtLocation(logger).getNonNullableType().getProperty(level);
  const signatures = method ? checker.getTypeOfSymbol(method).getCallSignatures() : [];
  const takesOne = ({ declaration }: ts.Signature): boolean => {
    const [first, second] = declaration?.parameters ?? [];
    return (
      first !== undefined &&
      !second &&
      ts.isParameter(first) &&
      first.type !== undefined &&
      !first.dotDotDotToken
    );
  };
  return signatures.length > 0 && signatures.every(takesOne);
}

/** The call by which a logger takes an error, such as `error('save failed', error)`, from its package, its declaration or its other calls. */
export function errorCallOf(
  analysis: Analysis,
  logger: ts.Expression,
  place: ts.Node,
  error: string,
  where: string,
): string | undefined {
  const { resolver, code } = analysis;
  const source = place.getSourceFile();
  const label = failureLabel(source, where);
  const names = [
    ...[logger, ...packagesOfType(logger)].flatMap((each) => resolver.apiNamesOf(each)),
    ...typeNamesOf(resolver, logger),
  ];
  // They take `{ err }` too, but a logger that is only hung on their host may not.
  if (matchesAny(ERROR_FIRST_LOGGERS, names)) return `error(${error}, ${label})`;
  const { level, models } = errorLevelOf(analysis, logger);
  const call = (...given: string[]): string => `${level}(${given.join(', ')})`;
  // A project that always words its errors itself may have a format that prints nothing else.
  const isAlwaysWorded =
    models.filter((each) => caughtNameAt(each) !== undefined).length >= HABIT &&
    !models.some((each) => each.arguments.some(isCaughtError) || formOf(each));
  const takesOne = takesOneArgument(analysis, logger, level);
  if (matchesAny(MESSAGE_FIRST_LOGGERS, names))
    return isAlwaysWorded || takesOne
      ? call(failureText(source, where, asStack(source, error)))
      : call(label, error);
  const tag = tagFor(models, source);
  if (tag) return call(quoted(styleOf(source), tag), error);

  const record = recordAfter(analysis, models, place, error, label);
  if (record) return call(record);
  const model = takesOne ? undefined : commonestOf(models);
  if (model) {
    const slot = model.arguments.find(isCaughtError);
    const given = slot ? errorFor(analysis, slot, source, error) : error;
    if (formOf(model) === 'in-object') return call(`{ err: ${error} }`, label);
    return formOf(model) === 'error-first' ? call(given, label) : call(label, given);
  }
  const [method] = resolver
    .valuesOf(logger)
    .flatMap((value) => memberOf(resolver, value, level, resolver.start()))
    .filter(isFunctionValue);
  const [first, second] = method ? parametersOf(method.node) : [];
  const alone = models.map((each) => each.arguments[0]).find((each) => each && isCaughtError(each));
  const slot = first?.dotDotDotToken ? first : second;
  const type = slot && code.checker.typeToString(code.checker.getTypeAtLocation(slot));
  // One that only hands its arguments to another logger takes them in that one's order.
  const isPrinted = /\bconsole\./.test(method?.node.body.getText() ?? '');
  const isFree = slot?.dotDotDotToken ? isPrinted || !alone : models.length === 0;
  if (type && /^(any|unknown)(\[\])?$/.test(type) && isFree) return call(label, error);
  if (alone && errorFor(analysis, alone, source, error) !== asMessage(source, error))
    return call(errorFor(analysis, alone, source, error), ...subjectsFor(analysis, models, place));
  // It takes one text, so the stack goes into that.
  return method || models.length > 0 ? call(failureText(source, where, asStack(source, error))) : undefined;
}

/** Whether a failure comes up through a call of a logger. */
export function arisesInLogger({ steps }: Mishap): boolean {
  return steps.some(({ node }) => ts.isCallExpression(node) && isLogCall(node));
}
