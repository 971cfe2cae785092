import { ts } from 'ts-morph';
import { cached, unique } from '../../workspace/collections';
import type { Code } from './code';
import { present } from './declared-types';
import { textOfName } from '../syntax/names';
import { isStatic } from '../syntax/nodes';
import { heirsOf, membersNamed } from './classes';

/** A path through one of dozens of `dispose` methods is no evidence about this call. */
export const TOO_MANY = 'too many';
const MAX_IMPLEMENTATIONS = 6;
const MAX_LITERALS_TRIED = 24;

type Found = ts.Node[] | typeof TOO_MANY;

const known = new WeakMap<Code, Map<ts.Node, Found>>();

/** The members that override or implement the declared ones. */
export function implementationsOf(code: Code, declarations: readonly ts.Declaration[], name: string): Found {
  const answers = cached(known, code, () => new Map<ts.Node, Found>());
  const lists = declarations.map((each) => cached(answers, each, () => search(code, each, name)));
  if (lists.includes(TOO_MANY)) return TOO_MANY;
  const all = unique(lists.flatMap((list) => (list === TOO_MANY ? [] : list)));
  return all.length > MAX_IMPLEMENTATIONS ? TOO_MANY : all;
}

function search(code: Code, declaration: ts.Declaration, name: string): Found {
  const isSignature = ts.isMethodSignature(declaration) || ts.isPropertySignature(declaration);
  if (!isSignature && !ts.isClassElement(declaration)) return [];
  const { parent } = declaration;
  const type = ts.isTypeAliasDeclaration(parent.parent) ? parent.parent : parent;
  const inClasses = heirsOf(code, type).flatMap((heir) => membersNamed(heir, name, isStatic(declaration)));
  if (!isSignature) return inClasses;
  const inLiterals = code
    .mentions('members', name)
    .filter((member) => ts.isObjectLiteralExpression(member.parent));
  if (inLiterals.length > MAX_LITERALS_TRIED) return TOO_MANY;
  const required =
    ts.isInterfaceDeclaration(parent) || ts.isTypeLiteralNode(parent)
      ? parent.members.flatMap((each) => (each.questionToken ? [] : (textOfName(each.name) ?? [])))
      : [];
  const implementsIt = (member: ts.Node): boolean => {
    if (holdsLiteral(member) || !mayHave(member.parent as ts.ObjectLiteralExpression, required)) return false;
    return expectedTypes(code, member.parent as ts.ObjectLiteralExpression).some((expected) =>
      present(expected)?.getProperty(name)?.declarations?.includes(declaration),
    );
  };
  return [...inClasses, ...inLiterals.filter(implementsIt)];
}

function expectedTypes({ checker, declaredTypes }: Code, literal: ts.ObjectLiteralExpression): ts.Type[] {
  const declared = declaredTypes.expectedOf(literal);
  if (declared?.every((type) => !(type.flags & ts.TypeFlags.Instantiable))) return declared;
  return [checker.getContextualType(literal) ?? []].flat();
}

/** Spares the checker, for which a contextual type means resolving the call around the literal. */
function mayHave({ properties }: ts.ObjectLiteralExpression, names: readonly string[]): boolean {
  const own = properties.map(({ name }) => textOfName(name));
  return own.includes(undefined) || names.every((name) => own.includes(name));
}

function holdsLiteral(member: ts.Node): boolean {
  return (
    ts.isPropertyAssignment(member) &&
    (ts.isLiteralExpression(member.initializer) || ts.isTemplateExpression(member.initializer))
  );
}
