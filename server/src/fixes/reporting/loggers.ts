import { basename } from 'node:path';
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { typeNamesOf } from '../../analysis/resolve/library-members';
import { memberOf } from '../../analysis/resolve/member-lookup';
import { isFunctionValue } from '../../analysis/resolve/value';
import { indexOf } from '../../analysis/syntax/file-index';
import { dottedName, finalName } from '../../analysis/syntax/names';
import {
  findAll,
  findOwn,
  hasModifier,
  isThis,
  literalText,
  parametersOf,
  receiverOf,
} from '../../analysis/syntax/nodes';
import {
  ERROR_FIRST_LOGGERS,
  LOG_LEVEL,
  LOGGER_NAME,
  LOGGING_PACKAGES,
  LOGS_ERRORS,
  MESSAGE_FIRST_LOGGERS,
} from '../../hosts/apis/answers';
import { matchesAny } from '../../hosts/model/patterns';
import { cached, unique } from '../../workspace/collections';
import { withoutExtension } from '../../workspace/paths';
import { asMessage, asStack } from '../text/errors';
import type { Report } from '../text/fix';
import {
  canImport,
  countDeclarations,
  endOfPreamble,
  importName,
  insertAtTop,
  type Imported,
} from '../text/imports';
import { borrow } from '../text/reach';
import { quoted, styleOf } from '../text/style';
import { HABIT, errorFor, isCaughtError, likeliestModels } from './precedents';
import { logAlike } from './log-functions';
import { CONSOLE_REPORTER, failureLabel, failureText } from './reporters';

/** A logger, and how the place that wants it gets at it. */
interface Candidate {
  logger: ts.Expression;
  reach: () => Imported | undefined;
}

const logCalls = new WeakMap<Analysis, ts.CallExpression[]>();

export function isLogCall(call: ts.CallExpression): boolean {
  const logger = LOG_LEVEL.test(finalName(call.expression) ?? '') && receiverOf(call);
  return !!logger && LOGGER_NAME.test(finalName(logger) ?? '');
}

/** `req.client.logger` is what other files call `client.logger`. */
function isSameLogger(a: ts.Expression, b: ts.Expression): boolean {
  const endOf = (logger: ts.Expression): string | undefined =>
    dottedName(logger)?.split('.').slice(-2).join('.');
  return endOf(a) === endOf(b);
}

/** The arguments with which `logger.error` takes an error, from its package, its declaration or its other calls. */
function argumentsFor(
  analysis: Analysis,
  logger: ts.Expression,
  source: ts.SourceFile,
  error: string,
  where: string,
): string | undefined {
  const { resolver, code } = analysis;
  const label = failureLabel(source, where);
  const names = [...resolver.apiNamesOf(logger), ...typeNamesOf(resolver, logger)];
  // They take `{ err }` too, but a logger that is only hung on their host may not.
  if (matchesAny(ERROR_FIRST_LOGGERS, names)) return `${error}, ${label}`;
  if (matchesAny(MESSAGE_FIRST_LOGGERS, names)) return `${label}, ${error}`;
  const models = likeliestModels(
    analysis,
    code
      .mentions('calls', 'error')
      .filter(ts.isCallExpression)
      .filter(isLogCall)
      .filter((call) => isSameLogger(receiverOf(call) ?? call, logger)),
    logger,
  );
  const [method] = resolver
    .valuesOf(logger)
    .flatMap((value) => memberOf(resolver, value, 'error', resolver.start()))
    .filter(isFunctionValue);
  const parameters = method ? parametersOf(method.node) : [];
  // `log.error('db', …)`, in call after call, names a part of the program and is no message.
  const tags = models.map(({ arguments: given }) => (given.length > 1 ? literalText(given[0]) : undefined));
  if (tags.length > 1 && tags.filter((tag) => tag && !/[\s:]/.test(tag)).length * 2 > tags.length) {
    const [own, another] = unique(
      tags.filter((_each, position) => models[position]?.getSourceFile() === source),
    );
    const isFilesTag = own && !another && !/[\s:]/.test(own);
    const tag = isFilesTag ? own : withoutExtension(basename(source.fileName));
    return `${quoted(styleOf(source), tag)}, ${error}`;
  }
  for (const {
    arguments: [first, second],
  } of models) {
    if (first && ts.isObjectLiteralExpression(first) && /\berr\b/.test(first.getText()))
      return `{ err: ${error} }, ${label}`;
    if (first && second && isCaughtError(second))
      return `${label}, ${errorFor(analysis, second, source, error)}`;
  }
  const slot = parameters[0]?.dotDotDotToken ? parameters[0] : parameters[1];
  const type = slot && code.checker.typeToString(code.checker.getTypeAtLocation(slot));
  if (type && /^(any|unknown)(\[\])?$/.test(type) && (slot.dotDotDotToken || models.length === 0))
    return `${label}, ${error}`;
  const alone = models.map((call) => call.arguments[0]).find((each) => each && isCaughtError(each));
  if (alone && errorFor(analysis, alone, source, error) !== asMessage(source, error))
    return errorFor(analysis, alone, source, error);
  // It takes one text, so the stack goes into that.
  return method || models.length > 0 ? failureText(source, where, asStack(source, error)) : undefined;
}

function topLevelLoggers(source: ts.SourceFile): ts.Identifier[] {
  const statements = source.statements.filter(
    (each) => ts.isImportDeclaration(each) || ts.isVariableStatement(each),
  );
  return statements
    .flatMap((statement) => findOwn(statement, ts.isIdentifier))
    .filter((name) => LOGGER_NAME.test(name.text) && (name.parent as ts.NamedDeclaration).name === name)
    .filter(({ parent }) => !ts.isPropertyAccessExpression(parent) && !ts.isObjectLiteralElement(parent));
}

/** The loggers that a file of logging exports, for a project that has not called one yet. */
function exportedLoggers(analysis: Analysis, source: ts.SourceFile): Candidate[] {
  const { code, packages, programs } = analysis;
  return code.files
    .filter(
      (file) =>
        /log/i.test(basename(file.fileName)) &&
        packages.ownerOf(file.fileName) === packages.ownerOf(source.fileName) &&
        programs.runtimeOf(file) === programs.runtimeOf(source) &&
        canImport(analysis, source, file) &&
        !programs.filesOf(file).has(source),
    )
    .flatMap(topLevelLoggers)
    .filter(
      ({ parent }) =>
        ts.isVariableDeclaration(parent) && hasModifier(parent.parent.parent, ts.SyntaxKind.ExportKeyword),
    )
    .map((logger) => ({
      logger,
      reach: () => importName(analysis, source, logger.text, { file: logger.getSourceFile().fileName }),
    }));
}

/** Where each file makes a logger of its own, as in `const logger = log4js.getLogger('name')`, so does this one. */
function madeAlike(analysis: Analysis, logger: ts.Expression, place: ts.Node): Imported | undefined {
  const source = place.getSourceFile();
  const declaration = ts.isIdentifier(logger) ? analysis.code.symbolOf(logger)?.valueDeclaration : undefined;
  const maker = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  if (
    !maker ||
    !ts.isCallExpression(maker) ||
    maker.arguments.length !== 1 ||
    literalText(maker.arguments[0]) === undefined
  )
    return undefined;
  const name = logger.getText();
  const callee =
    countDeclarations(source, name) === 0 && finalName(maker.expression) !== 'require'
      ? borrow(
          analysis,
          maker.expression,
          source.statements.find(({ pos }) => pos >= (endOfPreamble(source)?.end ?? 0)) ?? source,
        )
      : undefined;
  const preamble = endOfPreamble(source);
  const line = `const ${name} = ${callee?.name}(${quoted(styleOf(source), withoutExtension(basename(source.fileName)))});`;
  return (
    callee && {
      name,
      edits: [...callee.edits, insertAtTop(source, preamble, preamble ? ['', line] : [line])],
    }
  );
}

function belongsToPackage({ code }: Analysis, logger: ts.Expression): boolean {
  const specifier = ts.findAncestor(
    code.symbolOf(logger)?.declarations?.[0],
    ts.isImportDeclaration,
  )?.moduleSpecifier;
  return (
    specifier !== undefined &&
    ts.isStringLiteral(specifier) &&
    !code.moduleNamedBy(specifier) &&
    !LOGGING_PACKAGES.test(specifier.text)
  );
}

function printsErrors(analysis: Analysis, place: ts.Node): boolean {
  const calls = analysis.code.mentions('calls', 'error').filter(ts.isCallExpression);
  return likeliestModels(analysis, calls, place).some(
    (call) => dottedName(call.expression) === 'console.error',
  );
}

/** Reports through the nearest logger that a catch at this place can use. */
export function logAt(
  analysis: Analysis,
  place: ts.Node,
  error: string,
  where: string,
  mayUseConsole: boolean,
): Report | undefined {
  const source = place.getSourceFile();
  const calls = cached(logCalls, analysis, () =>
    ['error', 'warn', 'info', 'debug', 'log']
      .flatMap((level) => analysis.code.mentions('calls', level))
      .filter(ts.isCallExpression)
      .filter(isLogCall),
  );
  const used = likeliestModels(analysis, calls, place).flatMap((call) => receiverOf(call) ?? []);
  const members = findAll(source, ts.isPropertyAccessExpression).filter(
    ({ expression, name }) => isThis(expression) && LOGGER_NAME.test(name.text),
  );
  const isHere = (logger: ts.Node): boolean => logger.getSourceFile() === source;
  // A file that has no logger, and writes its errors to the console, is left to do so.
  const prefersConsole = mayUseConsole && /\bconsole\.error\(/.test(source.text);
  const near = [
    ...used.filter(isHere),
    ...members,
    ...topLevelLoggers(source),
    ...(prefersConsole ? [] : used.filter((each) => !isHere(each) && !belongsToPackage(analysis, each))),
  ];
  const candidates = [
    ...near.map((logger): Candidate => ({ logger, reach: () => borrow(analysis, logger, place) })),
    ...(prefersConsole ? [] : exportedLoggers(analysis, source)),
    ...near
      .filter((each) => !isHere(each))
      .map((logger): Candidate => ({ logger, reach: () => madeAlike(analysis, logger, place) })),
  ];
  const alike = logAlike(analysis, place, error, where);
  for (const { logger, reach } of candidates) {
    if (alike && !isHere(logger)) break;
    const reached = reach();
    const given = reached && argumentsFor(analysis, logger, source, error, where);
    if (given) return { lines: [`${reached.name}.error(${given});`], edits: reached.edits };
  }
  if (alike || /\bconsole\.(error|warn)\(/.test(source.text)) return alike;
  const logFunctions = indexOf(source)
    .invocations.map(({ expression }) => expression)
    .filter((callee) => LOGS_ERRORS.test(finalName(callee) ?? ''));
  const missed = [...used.filter(isHere), ...logFunctions].find((each) => borrow(analysis, each, place));
  const doubt = missed
    ? `this file logs through ${missed.getText()}, and it is not plain how that takes an error here`
    : used.length >= HABIT && !printsErrors(analysis, place)
      ? `the application logs its errors through ${used[0]?.getText()}, which this code does not have`
      : undefined;
  return doubt === undefined ? undefined : { ...CONSOLE_REPORTER.report(place, error, where), doubt };
}
