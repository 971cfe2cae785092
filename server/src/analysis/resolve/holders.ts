import { ts } from 'ts-morph';
import { indexOf } from '../syntax/file-index';
import { finalName } from '../syntax/names';
import {
  enclosingFunction,
  hasModifier,
  isAssignment,
  isFunctionNode,
  isMemberAccess,
} from '../syntax/nodes';
import { isOwn, type Code } from './code';
import { laterWrites } from './declarations';

/** A variable or a field, by the nodes at which it is given its values. */
export interface Holder {
  declaration?: ts.Declaration;
  /** `foreign`: a library's, or one that nothing here gives a value. `code`: a function, a class or a module. */
  kind: 'local' | 'stored' | 'code' | 'foreign';
  assigned: ts.Node[];
  inserted: ts.Node[];
}

export function holderOf(code: Code, reference: ts.Node): Holder {
  const all = code.declarationsOf(reference).filter((each) => isOwn(each) && !ts.isIdentifier(each));
  const source = reference.getSourceFile();
  const declaration =
    all.find((each) => each.getSourceFile() === source && !ts.isInterfaceDeclaration(each)) ?? all[0];
  const nothing = { declaration, assigned: [], inserted: [] };
  if (!declaration || isAmbient(declaration)) return { ...nothing, kind: 'foreign' };
  if (
    isFunctionNode(declaration) ||
    ts.isClassLike(declaration) ||
    ts.isSourceFile(declaration) ||
    ts.isEnumDeclaration(declaration)
  )
    return { ...nothing, kind: 'code' };
  const { assignments, insertions, writes } = indexOf(declaration.getSourceFile());
  const isIt = (other: ts.Node): boolean => code.declarationsOf(other).includes(declaration);
  const isVariable =
    ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration);
  if (isVariable && ts.isIdentifier(declaration.name) && !isMemberAccess(reference)) {
    const isConstant = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
    const later = isConstant ? [] : (writes.get(declaration.name.text) ?? []).filter(isIt);
    return {
      declaration,
      kind: enclosingFunction(declaration) ? 'local' : 'stored',
      assigned: [declaration.name, ...later],
      inserted: laterWrites(code, declaration).inserted,
    };
  }
  const name = (ts.isExpression(reference) && finalName(reference)) || '';
  const first = isVariable ? declaration.name : initialValueOf(declaration);
  const assigned = [
    ...(first ? [first] : []),
    ...(assignments.get(name) ?? [])
      .filter(({ left, right }) => right !== first && isIt(left))
      .map(({ right }) => right),
  ];
  const inserted = (insertions.get(name) ?? [])
    .filter(({ collection }) => isIt(collection))
    .map(({ value }) => value);
  return { declaration, kind: assigned.length > 0 ? 'stored' : 'foreign', assigned, inserted };
}

function isAmbient(declaration: ts.Declaration): boolean {
  return (
    ts.isVariableDeclaration(declaration) &&
    hasModifier(declaration.parent.parent, ts.SyntaxKind.DeclareKeyword)
  );
}

function initialValueOf(declaration: ts.Declaration): ts.Node | undefined {
  if (ts.isExportAssignment(declaration)) return declaration.expression;
  if (isAssignment(declaration)) return declaration.right;
  if (isAssignment(declaration.parent)) return declaration.parent.right;
  return ts.hasOnlyExpressionInitializer(declaration) ? declaration.initializer : undefined;
}
