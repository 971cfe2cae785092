// Where a logger comes from, and so whether other code may use it.
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { loadedSpecifier } from '../../analysis/syntax/file-index';
import { findOwn, mentionsOf } from '../../analysis/syntax/nodes';
import { LOGGER_NAME, LOGGING_PACKAGES } from '../../hosts/apis/answers';
import { parentOf } from '../../workspace/paths';

export function topLevelLoggers(source: ts.SourceFile): ts.Identifier[] {
  const statements = source.statements.filter(
    (each) => ts.isImportDeclaration(each) || ts.isVariableStatement(each),
  );
  return statements
    .flatMap((statement) => findOwn(statement, ts.isIdentifier))
    .filter((name) => LOGGER_NAME.test(name.text) && (name.parent as ts.NamedDeclaration).name === name)
    .filter(({ parent }) => !ts.isPropertyAccessExpression(parent) && !ts.isObjectLiteralElement(parent));
}

/** `swLogger`, beside `wsLogger` and `uiLogger`. */
export function isOfOnePart(logger: ts.Identifier): boolean {
  const isQualified = ({ text }: ts.Identifier): boolean => /[a-z]Log(ger)?$/.test(text);
  const made = topLevelLoggers(logger.getSourceFile()).filter(({ parent }) =>
    ts.isVariableDeclaration(parent),
  );
  return isQualified(logger) && made.filter(isQualified).length > 1;
}

/** Such a logger serves only the folder whose code uses it. */
export function isOfOtherPart({ code }: Analysis, logger: ts.Expression, source: ts.SourceFile): boolean {
  const [declaration] = code.declarationsOf(logger);
  const name = declaration && ts.getNameOfDeclaration(declaration);
  const isNear = parentOf(logger.getSourceFile().fileName) === parentOf(source.fileName);
  return !isNear && !!name && ts.isIdentifier(name) && isOfOnePart(name);
}

/** Where a file makes several for itself, each serves only the statements that use it. */
export function isOfOtherJob(logger: ts.Expression, place: ts.Node): boolean {
  const source = place.getSourceFile();
  if (!ts.isIdentifier(logger) || logger.getSourceFile() !== source || !isOfOnePart(logger)) return false;
  const statement = ts.findAncestor(place, ({ parent }) => parent === source);
  return !statement || mentionsOf(statement, logger.text).length === 0;
}

/** The package from which a name is imported or required. */
export function packageOf({ code }: Analysis, logger: ts.Expression): string | undefined {
  const declaration = code.symbolOf(logger)?.declarations?.[0];
  const required = ts.findAncestor(declaration, ts.isVariableDeclaration)?.initializer;
  const specifier =
    ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier ??
    (required && loadedSpecifier(required));
  return specifier && ts.isStringLiteral(specifier) && !code.moduleNamedBy(specifier)
    ? specifier.text
    : undefined;
}

export function belongsToPackage(analysis: Analysis, logger: ts.Expression): boolean {
  const name = packageOf(analysis, logger);
  return name !== undefined && !LOGGING_PACKAGES.test(name);
}

/** A catch that is seldom run may use a logger that its file has forgotten to make. */
export function isUndeclared({ code }: Analysis, logger: ts.Expression): boolean {
  return ts.isIdentifier(logger) && !code.symbolOf(logger) && code.count('assignments', logger.text) === 0;
}
