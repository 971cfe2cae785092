import { ts } from 'ts-morph';
import { indexOf } from './file-index';
import { declaredName, referenceName } from './names';
import { hasModifier, mentionsOf, type FunctionNode } from './nodes';

/** The name of the component, if this is its function or the `render` of its class. */
export function componentDrawnBy(fn: FunctionNode): string | undefined {
  const own = referenceName(fn);
  const member = ts.isPropertyDeclaration(fn.parent) ? fn.parent : fn;
  const name = own === 'render' && ts.isClassLike(member.parent) ? declaredName(member.parent) : own;
  return /^[A-Z]/.test(name ?? '') && indexOf(fn.getSourceFile()).elements.size > 0 ? name : undefined;
}

/** Whether a file's default export is the function or class of this name, be it wrapped. */
export function isDefaultExport({ statements }: ts.SourceFile, name: string): boolean {
  return statements.some((each) =>
    ts.isExportAssignment(each)
      ? mentionsOf(each, name).length > 0
      : hasModifier(each, ts.SyntaxKind.DefaultKeyword) && declaredName(each) === name,
  );
}
