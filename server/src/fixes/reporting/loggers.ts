import { basename } from 'node:path';
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { dottedName, finalName } from '../../analysis/syntax/names';
import {
  findInFile,
  hasModifier,
  insideOf,
  isStatic,
  isThis,
  literalText,
  receiverOf,
} from '../../analysis/syntax/nodes';
import { LOG_LEVELS, LOGGER_NAME, WRITES_LOG } from '../../hosts/apis/answers';
import { append, cached } from '../../workspace/collections';
import { stemOf } from '../../workspace/paths';
import type { Report } from '../text/fix';
import {
  canImport,
  countDeclarations,
  endOfPreamble,
  importName,
  insertAtTop,
  isOfOtherProgram,
  type Imported,
} from '../text/imports';
import { binderOfThis, borrow } from '../text/reach';
import { quoted, styleOf } from '../text/style';
import { errorCallOf, isLogCall } from './log-calls';
import { logAlike } from './log-functions';
import {
  belongsToPackage,
  isOfOnePart,
  isOfOtherJob,
  isOfOtherPart,
  isUndeclared,
  packageOf,
  topLevelLoggers,
} from './logger-origins';
import { caughtNameAt, HABIT, isNeighbour, likeliestModels } from './precedents';
import { recordAsUsual } from './recorders';
import { CONSOLE_REPORTER } from './reporters';
import { isTrackingLogger } from './trackers';

/** A logger, and how the place that wants it gets at it. */
interface Candidate {
  logger: ts.Expression;
  reach: () => Imported | undefined;
}

const logCalls = new WeakMap<Analysis, ts.CallExpression[]>();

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
        !isOfOtherProgram(analysis, source, file) &&
        !programs.filesOf(file).has(source),
    )
    .flatMap(topLevelLoggers)
    .filter((logger) => !isOfOnePart(logger))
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
  const line = `const ${name} = ${callee?.name}(${quoted(styleOf(source), stemOf(source.fileName))});`;
  return (
    callee && {
      name,
      edits: [...callee.edits, insertAtTop(source, preamble, preamble ? ['', line] : [line])],
    }
  );
}

/** The logger that the class round a place is given, and has not used yet. */
function loggersOfClass(place: ts.Node): Candidate[] {
  const method = binderOfThis(insideOf(place));
  if (!method || !ts.isClassLike(method.parent) || isStatic(method)) return [];
  return method.parent.members
    .flatMap((member): readonly ts.NamedDeclaration[] =>
      ts.isConstructorDeclaration(member)
        ? member.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, member))
        : ts.isPropertyDeclaration(member) && member.initializer && !isStatic(member)
          ? [member]
          : [],
    )
    .flatMap(({ name }) => (name && ts.isMemberName(name) && LOGGER_NAME.test(name.text) ? name : []))
    .map((logger) => ({ logger, reach: () => ({ name: `this.${logger.text}`, edits: [] }) }));
}

/** The calls of catches that write to the console. */
function printsOfErrors({ code }: Analysis): ts.CallExpression[] {
  return ['error', 'warn', 'log']
    .flatMap((level) => code.mentions('calls', `console.${level}`))
    .filter(ts.isCallExpression)
    .filter((call) => finalName(call.expression) === 'error' || isInCatch(call));
}

function isInCatch(call: ts.Node): boolean {
  return caughtNameAt(call) !== undefined;
}

/** How many of these calls the catches of a place's neighbours make. */
function countInCatches(analysis: Analysis, calls: readonly ts.CallExpression[], place: ts.Node): number {
  return calls.filter(
    (call) => isInCatch(call) && isNeighbour(analysis, call.getSourceFile(), place.getSourceFile()),
  ).length;
}

/** A logger that few catches use may be meant for one job, or be set up only in some places. */
function isConsoleTheHabit(analysis: Analysis, logs: readonly ts.CallExpression[], place: ts.Node): boolean {
  const prints = printsOfErrors(analysis);
  const count = countInCatches(analysis, prints, place);
  return (
    prints.some((call) => call.getSourceFile() === place.getSourceFile()) ||
    (count >= HABIT && count > countInCatches(analysis, logs, place))
  );
}

/** `getLogger().info(…)`, `this.log().warn(…)`: a logger that is fetched for each use. */
function fetchedLoggerIn(source: ts.SourceFile): ts.Expression | undefined {
  return LOG_LEVELS.flatMap((level) => indexOf(source).calls.get(level) ?? [])
    .flatMap((call) => receiverOf(call) ?? [])
    .find((each) => ts.isCallExpression(each) && LOGGER_NAME.test(finalName(each.expression) ?? ''));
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
    LOG_LEVELS.flatMap((level) => analysis.code.mentions('calls', level))
      .filter(ts.isCallExpression)
      .filter(isLogCall),
  );
  const recorded = recordAsUsual(analysis, place, error, () =>
    countInCatches(analysis, [...calls, ...printsOfErrors(analysis)], place),
  );
  if (recorded) return recorded;
  const used = likeliestModels(analysis, calls, place).flatMap((call) => receiverOf(call) ?? []);
  const members = findInFile(source, ts.isPropertyAccessExpression).filter(
    ({ expression, name }) => isThis(expression) && LOGGER_NAME.test(name.text),
  );
  const isHere = (logger: ts.Node): boolean => logger.getSourceFile() === source;
  // Where a lone script runs is a guess, and a server's logger would break it in a page.
  const isLoneScript =
    !ts.isExternalModule(source) &&
    analysis.code.specifiersIn(source).length === 0 &&
    !analysis.programs.isImported(source);
  const prefersConsole = isLoneScript || (mayUseConsole && isConsoleTheHabit(analysis, calls, place));
  // A package that is imported for its types, or to make loggers with, is none itself.
  const declared = topLevelLoggers(source).filter((name) => !packageOf(analysis, name));
  const others = prefersConsole
    ? []
    : used.filter(
        (each) =>
          !isHere(each) && !belongsToPackage(analysis, each) && !isOfOtherPart(analysis, each, source),
      );
  const borrowed = (logger: ts.Expression): Candidate => ({
    logger,
    reach: () =>
      isUndeclared(analysis, logger) || isOfOtherJob(logger, place)
        ? undefined
        : borrow(analysis, logger, place),
  });
  const here = used.filter(isHere);
  const uses = new Map<string | undefined, ts.Expression[]>();
  for (const logger of here) append(uses, dottedName(logger), logger);
  // Of a file's loggers, one that it seldom uses has a purpose of its own.
  const candidates = [
    ...[...[...uses.values()].sort((a, b) => b.length - a.length).flat(), ...members].map(borrowed),
    ...loggersOfClass(place),
    ...[...declared, ...others].map(borrowed),
    ...(prefersConsole ? [] : exportedLoggers(analysis, source)),
    ...others.map((logger): Candidate => ({ logger, reach: () => madeAlike(analysis, logger, place) })),
  ];
  const alike = logAlike(analysis, place, error, where);
  const forms = new Map<string, string | undefined>();
  for (const { logger, reach } of candidates) {
    if (alike && !isHere(logger)) break;
    const reached = reach();
    const call =
      reached && cached(forms, reached.name, () => errorCallOf(analysis, logger, place, error, where));
    if (!call) continue;
    const tracksToo = isTrackingLogger(analysis, logger, call.slice(0, call.indexOf('(')));
    return { lines: [`${reached.name}.${call};`], edits: reached.edits, tracksToo };
  }
  if (alike || /\bconsole\.(error|warn)\(/.test(source.text)) return alike;
  const logFunctions = indexOf(source)
    .invocations.map(({ expression }) => expression)
    .filter((callee) => WRITES_LOG.test(finalName(callee) ?? ''));
  const missed = fetchedLoggerIn(source) ?? [...here, ...logFunctions].find((each) => borrowed(each).reach());
  const doubt = missed
    ? `this file logs through ${missed.getText()}, and it is not plain how that takes an error here`
    : used.length >= HABIT && likeliestModels(analysis, printsOfErrors(analysis), place).length === 0
      ? `the application logs its errors through ${used[0]?.getText()}, which this code does not have`
      : undefined;
  return doubt === undefined ? undefined : { ...CONSOLE_REPORTER.report(place, error, where), doubt };
}
