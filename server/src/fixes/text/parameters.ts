import { ts } from 'ts-morph';
import type { Code } from '../../analysis/resolve/code';
import {
  isIdentifierNamed,
  isMemberAccess,
  mentionsOf,
  parametersOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { replace, replaceNode, type Edit } from './fix';
import type { Imported } from './imports';
import { freshName, styleOf } from './style';

export interface NamedParameter {
  name: string;
  edits: Edit[];
}

/** Whether TypeScript gives a type to a parameter that has no annotation. */
export function isContextuallyTyped({ checker }: Code, node: ts.Node): boolean {
  const expected = ts.isExpression(node)
    ? checker.getContextualType(node)
    : ts.isObjectLiteralExpression(node.parent) && checker.getContextualType(node.parent);
  if (!expected || expected.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return false;
  const parts = expected.isUnion() ? expected.types : [expected];
  return !ts.isExpression(node) || parts.some((part) => part.getCallSignatures().length > 0);
}

/** Its function reads members of it and never calls it, so the host is not the one that it was taken for. */
function isUsedAsObject(fn: FunctionNode, name: string): boolean {
  const uses = mentionsOf(fn.body, name).map(({ parent }) => parent);
  const isCall = (use: ts.Node): boolean =>
    ts.isCallExpression(use) && isIdentifierNamed(use.expression, name);
  return uses.some(isMemberAccess) && !uses.some(isCall);
}

/** The name of a function's parameter at a position, adding it and any before it where they are left out. */
export function parameterAt(
  code: Code,
  fn: FunctionNode,
  position: number,
  names: readonly string[],
  isCalled: boolean,
  callbackType: Imported = { name: '(error?: unknown) => void', edits: [] },
): NamedParameter | undefined {
  const declared = parametersOf(fn);
  if (declared.slice(0, position + 1).some(({ dotDotDotToken }) => dotDotDotToken)) return undefined;
  const existing = declared[position];
  // An underscore says that a parameter is not used.
  const marked = existing && ts.isIdentifier(existing.name) ? existing.name : undefined;
  const plain = /^_(\w+)$/.exec(marked?.text ?? '')?.[1];
  if (
    marked &&
    plain &&
    !existing?.questionToken &&
    mentionsOf(fn, plain).length + mentionsOf(fn.body, marked.text).length === 0
  )
    return { name: plain, edits: [replaceNode(marked, plain)] };
  if (existing)
    return ts.isIdentifier(existing.name) &&
      !existing.questionToken &&
      !(isCalled && isUsedAsObject(fn, existing.name.text))
      ? { name: existing.name.text, edits: [] }
      : undefined;
  if (position >= names.length || declared.some(({ questionToken }) => questionToken)) return undefined;
  const source = fn.getSourceFile();
  // Its neighbours get their types from a package that is not installed here, or do without.
  const isLeftUntyped = declared.length > 0 && declared.every(({ type }) => !type);
  const needsTypes = styleOf(source).isTypeScript && !isLeftUntyped && !isContextuallyTyped(code, fn);
  if (needsTypes && !isCalled) return undefined;
  const added = names
    .slice(declared.length, position + 1)
    .map((name, index, all) =>
      freshName(fn, index < all.length - 1 ? [name.replace(/^_?/, '_')] : isCalled ? [name, 'fail'] : [name]),
    );
  const typeOf = (index: number): string =>
    index === added.length - 1 ? `: ${callbackType.name}` : ': unknown';
  const list = added.map((name, index) => name + (needsTypes ? typeOf(index) : '')).join(', ');
  const last = fn.parameters.at(-1);
  const isBare = last && ts.isArrowFunction(fn) && fn.equalsGreaterThanToken.pos === last.end;
  const end = last?.end ?? fn.parameters.pos;
  // `(resolve /*, reject */)` keeps the place of a parameter until it is needed.
  const [commentedOut = ''] =
    /^\s*\/\*\s*,\s*\w+\s*\*\/\s*(?=\))/.exec(source.text.slice(end, end + 60)) ?? [];
  const edit = isBare
    ? replaceNode(last, `(${last.getText()}, ${list})`)
    : replace(source, end, end + commentedOut.length, last ? `, ${list}` : list);
  return { name: added.at(-1) ?? '', edits: [...(needsTypes ? callbackType.edits : []), edit] };
}

/** Whether a name, used at `place`, still means the parameter of `owner`. */
export function isVisible({ checker }: Code, name: string, owner: ts.Node, place: ts.Node): boolean {
  const declaration = checker.resolveName(name, place, ts.SymbolFlags.Value, true)?.valueDeclaration;
  return (
    !declaration || declaration.parent === owner || declaration.pos < owner.pos || declaration.end > owner.end
  );
}
