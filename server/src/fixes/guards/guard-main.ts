import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { MainEntry } from '../../analysis/judge/entries/entry-point';
import { isRunCheck } from '../../analysis/judge/programs/main';
import { evidenceOf, flowOfStatements, isKnown } from '../../analysis/judge/escapes/evidence';
import { isOutside } from '../../analysis/solve/failure';
import { contains, findAll, hasModifier, mentionsOf } from '../../analysis/syntax/nodes';
import { dropsOfMain, type Verdict } from '../../analysis/judge/escapes/verdicts';
import { catchingAt, withCatch, type Catching } from '../answers/catching';
import type { FixContext } from '../text/fix';
import { hoistVariable } from '../text/hoisting';
import { exitInsteadOfThrow } from './exit-instead';
import { guardDrop } from './guard-drop';
import type { Guarded } from './guard-function';
import { doubtAboutLength } from './wide-tries';
import { endWithComments, startWithComments, wrapBlock, wrapRange } from '../text/blocks';

export function guardMain(
  context: FixContext,
  entry: MainEntry,
  { escapes: [escape] }: Verdict,
): Guarded | undefined {
  const { analysis } = context;
  if (escape?.channel === 'rejection') {
    const drop = dropsOfMain(analysis, entry).find(({ flow }) =>
      evidenceOf(analysis, flow).some(({ node }) => node === escape.node),
    );
    return drop && guardDrop(context, drop, entry.name);
  }
  const fails = (statement: ts.Statement): boolean =>
    evidenceOf(analysis, flowOfStatements(analysis, [statement])).some(
      (each) => isKnown(each) === (escape && isKnown(escape)),
    );
  const first = entry.statements.find(fails);
  const catching = first && catchingAt(context, first, entry.name);
  if (!first || !catching) return undefined;
  const exits = exitInsteadOfThrow(context, catching);
  if (exits) return { form: 'try', ...withCatch(catching, ...exits) };
  if (isRunCheck(first) && ts.isBlock(first.thenStatement) && fails(first.thenStatement)) {
    const edit = wrapBlock(first.thenStatement, catching, []);
    return edit && { form: 'try', ...withCatch(catching, edit) };
  }
  // Nothing runs after an exit, so there a try round the one failing statement does as well as a long one.
  const isOnlyFailing =
    catching.endsProcess &&
    context.mishaps.every(isOutside) &&
    !entry.statements.some((each) => each !== first && fails(each));
  const hoisted =
    isOnlyFailing &&
    !isTopLevelOnly(first) &&
    !canMoveIntoBlock(analysis, [first]) &&
    hoistVariable(analysis, first, catching);
  if (hoisted) return { form: 'try', ...withCatch(catching, hoisted) };
  // What follows a failure must not run, so the try reaches to the last statement that does anything.
  const { statements } = entry.source;
  const range = statements.slice(statements.indexOf(first), statements.findLastIndex(doesWork) + 1);
  const isShortBetter =
    (isOnlyFailing || (catching.endsProcess && doubtAboutLength(range))) &&
    canMoveIntoBlock(analysis, [first]);
  if (!isShortBetter && canMoveIntoBlock(analysis, range)) return wrapStatements(range, catching);
  return catching.endsProcess && canMoveIntoBlock(analysis, [first])
    ? wrapStatements([first], catching)
    : undefined;
}

function doesWork(statement: ts.Statement): boolean {
  return (
    !ts.isFunctionDeclaration(statement) &&
    !ts.isInterfaceDeclaration(statement) &&
    !ts.isTypeAliasDeclaration(statement) &&
    !ts.isExportDeclaration(statement)
  );
}

function wrapStatements(range: readonly ts.Statement[], catching: Catching): Guarded | undefined {
  const [first, last] = [range[0], range.at(-1)];
  if (!first || !last) return undefined;
  const source = first.getSourceFile();
  // Comments at the top of a file are about the file.
  const start = first === source.statements[0] ? first.getStart() : startWithComments(first);
  const edit = wrapRange(source, start, endWithComments(last), catching);
  return {
    form: 'try',
    ...withCatch({ ...catching, doubt: catching.doubt ?? doubtAboutLength(range) }, edit),
  };
}

function isTopLevelOnly(statement: ts.Statement): boolean {
  return (
    ts.isImportDeclaration(statement) ||
    ts.isImportEqualsDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    ts.isModuleDeclaration(statement) ||
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) ||
    hasModifier(statement, ts.SyntaxKind.DeclareKeyword)
  );
}

/** Imports and exports stay at the top level, and so does a name that code outside the range uses. */
function canMoveIntoBlock({ code }: Analysis, range: readonly ts.Statement[]): boolean {
  const isUsedOutside = (name: ts.Identifier): boolean => {
    const source = name.getSourceFile();
    const exported = findAll(source, ts.isExportSpecifier).some(
      (each) => (each.propertyName ?? each.name).text === name.text,
    );
    const outside = mentionsOf(source, name.text).filter(
      (use) => !range.some((statement) => contains(statement, use)),
    );
    return exported || outside.some((use) => code.symbolOf(use) === code.symbolOf(name));
  };
  return !range.some(isTopLevelOnly) && !range.flatMap(namesDeclaredBy).some(isUsedOutside);
}

function namesDeclaredBy(statement: ts.Statement): ts.Identifier[] {
  const names: (ts.Node | undefined)[] = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.map(({ name }) => name)
    : [ts.isDeclarationStatement(statement) ? statement.name : undefined];
  return names.flatMap((name) => (name ? findAll(name, ts.isIdentifier) : []));
}
