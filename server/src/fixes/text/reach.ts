import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { startsOf } from '../../analysis/judge/escapes/starts';
import { chainStart, dottedName } from '../../analysis/syntax/names';
import {
  contains,
  findAll,
  findOwn,
  insideOf,
  isAssignment,
  isStatic,
  isThis,
  targetOf,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { importAlike, type Imported } from './imports';

export function binderOfThis(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (each) => (ts.isFunctionLike(each) && !ts.isArrowFunction(each)) || ts.isPropertyDeclaration(each),
  );
}

function sharesThis(model: ts.Node, place: ts.Node): boolean {
  const [theirs, ours] = [binderOfThis(model), binderOfThis(insideOf(place))];
  if (!theirs || !ours || theirs === ours) return ours !== undefined && theirs === ours;
  const isMember = ts.isClassLike(ours.parent) || ts.isObjectLiteralExpression(ours.parent);
  // A method that never says `this` may be called without its object.
  const usesThis = findAll(ours, (each): each is ts.Node => isThis(each)).length > 0;
  return isMember && usesThis && theirs.parent === ours.parent && isStatic(theirs) === isStatic(ours);
}

/** `let log; …; log = make();` in a block that a place comes later in. */
function isSetOnTheWay(variable: ts.VariableDeclaration, place: ts.Node): boolean {
  return findOwn(unitAround(variable), isAssignment).some(
    ({ left, parent }) =>
      left.getText() === variable.name.getText() &&
      ts.isExpressionStatement(parent) &&
      parent.end <= place.pos &&
      contains(parent.parent, place),
  );
}

/** Each way to the place has read a member of the variable, which so has a value. */
function isUsedOnTheWay({ name }: ts.VariableDeclaration, place: ts.Node): boolean {
  const reads = (node: ts.Node): boolean =>
    findOwn(node, ts.isPropertyAccessExpression).some(
      (each) =>
        !each.questionDotToken && each.end <= place.pos && each.expression.getText() === name.getText(),
    );
  const hasRead = (block: ts.Node): boolean =>
    ts.isBlock(block) &&
    block.statements.some((each) =>
      ts.isIfStatement(each)
        ? !ts.isBinaryExpression(each.expression) && reads(each.expression)
        : (ts.isExpressionStatement(each) || ts.isVariableStatement(each)) && reads(each),
    );
  return ts.findAncestor(place, hasRead) !== undefined;
}

/** Whether a variable has its value by the time that a catch at this place runs. */
function isReady(
  analysis: Analysis,
  declaration: ts.Declaration,
  place: ts.Node,
  isAssigned: boolean,
): boolean {
  const variable = ts.findAncestor(declaration, (each) =>
    ts.isStatement(each) || ts.isParameter(each) ? 'quit' : ts.isVariableDeclaration(each),
  ) as ts.VariableDeclaration | undefined;
  if (!variable) return !contains(insideOf(place), declaration);
  if (
    variable.end > place.pos ||
    !(
      variable.initializer ||
      isAssigned ||
      ts.isForOfStatement(variable.parent.parent) ||
      isSetOnTheWay(variable, place) ||
      isUsedOnTheWay(variable, place)
    )
  )
    return false;
  const hoisted = ts.findAncestor(place, ts.isFunctionDeclaration);
  return (
    !hoisted ||
    contains(hoisted, variable) ||
    startsOf(analysis, insideOf(place)).starts.every(
      ({ by, node }) =>
        by !== 'start-up' || node.getSourceFile() !== variable.getSourceFile() || node.pos >= variable.end,
    )
  );
}

/** A member that only gets its value after a method has waited for something is still missing if that fails. */
function isSetLate(member: ts.Node, place: ts.Node): boolean {
  const owner = ts.findAncestor(member, ts.isClassLike);
  const isMember = (node: ts.Node): boolean => node.getText() === member.getText();
  const settings = owner ? findAll(owner, isAssignment).filter(({ left }) => isMember(left)) : [];
  const isLate = (setting: ts.Node): boolean =>
    findOwn(unitAround(setting), ts.isAwaitExpression).some(({ pos }) => pos < setting.end);
  const hasFirstValue = owner?.members.some(
    (each) =>
      ts.isPropertyDeclaration(each) &&
      each.initializer &&
      `this.${each.name.getText()}` === member.getText(),
  );
  const isUsedBefore = (): boolean =>
    findOwn(unitAround(place), ts.isPropertyAccessExpression).some(
      (each) => each.end <= place.pos && isMember(each),
    );
  return settings.length > 0 && settings.every(isLate) && !hasFirstValue && !isUsedBefore();
}

/** Whether a name such as `this.logger.error`, copied from elsewhere in the file, means the same in a catch at `place`. */
export function isReachable(analysis: Analysis, model: ts.Expression, place: ts.Node): boolean {
  if (dottedName(model) === undefined) return false;
  const start = chainStart(model);
  if (!ts.isIdentifier(start)) return sharesThis(start, place) && !isSetLate(start.parent, place);
  const { checker } = analysis.code;
  const declarationAt = (node: ts.Node): ts.Declaration | undefined =>
    checker.resolveName(start.text, node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false)
      ?.declarations?.[0];
  const declaration = declarationAt(start);
  // These look like globals, but each module has its own.
  if (/^(exports|module)$/.test(start.text)) return start.getSourceFile() === place.getSourceFile();
  if (declaration !== declarationAt(insideOf(place))) return false;
  return (
    declaration?.getSourceFile() !== place.getSourceFile() ||
    isReady(analysis, declaration, place, targetOf(model.parent) === start)
  );
}

/** The same name for a catch at `place`, with an import if its model has one that this file lacks. */
export function borrow(analysis: Analysis, model: ts.Expression, place: ts.Node): Imported | undefined {
  const name = dottedName(model);
  if (name === undefined) return undefined;
  if (isReachable(analysis, model, place)) return { name: model.getText(), edits: [] };
  const start = chainStart(model);
  const imported = ts.isIdentifier(start) ? importAlike(analysis, place.getSourceFile(), start) : undefined;
  return imported && { ...imported, name: imported.name + name.slice(start.getWidth()) };
}
