// The result type of a function that declares none follows from its body. Most edits of the body leave it the same.
import { ts } from 'ts-morph';
import type { InnerSignature } from '../../workspace/internals';

const MAX_DEPTH = 4;
const PLAIN = ts.TypeFlags.StringLiteral | ts.TypeFlags.NumberLiteral;

/** The same text in any run for the same type. Undefined for one that has no name outside of a function. */
function identityOf(checker: ts.TypeChecker, type: ts.Type, depth: number = 0): string | undefined {
  const { intrinsicName } = type as { intrinsicName?: string };
  const identitiesOf = (parts: readonly ts.Type[]): string | undefined => {
    const all = parts.map((part) => (depth < MAX_DEPTH ? identityOf(checker, part, depth + 1) : undefined));
    return all.includes(undefined) ? undefined : JSON.stringify(type.isUnion() ? all.sort() : all);
  };
  if (type.isUnion()) return identitiesOf(type.types);
  if (intrinsicName) return intrinsicName;
  if (type.flags & PLAIN && !(type.flags & ts.TypeFlags.EnumLike))
    return JSON.stringify((type as ts.LiteralType).value);
  const objectFlags = type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
  const declaration = type.getSymbol()?.declarations?.[0];
  const isNamed = objectFlags & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference);
  if (!isNamed || !declaration || ts.findAncestor(declaration, ts.isFunctionLike)) return undefined;
  const isGeneric = objectFlags & ts.ObjectFlags.Reference && (type as ts.TypeReference).target !== type;
  const given = identitiesOf(isGeneric ? checker.getTypeArguments(type as ts.TypeReference) : []);
  return (
    given && JSON.stringify([declaration.getSourceFile().fileName, declaration.pos, type.symbol.name, given])
  );
}

function signatureOf(checker: ts.TypeChecker, { parent }: ts.Block): InnerSignature | undefined {
  return checker.getSignatureFromDeclaration(parent as ts.SignatureDeclaration);
}

/** What the function of this body gives. Null where that cannot be compared with another run's. */
export function resultOf(checker: ts.TypeChecker, body: ts.Block): string | null {
  const signature = signatureOf(checker, body);
  if (!signature || ts.isAccessor(body.parent)) return null;
  const identity = identityOf(checker, checker.getReturnTypeOfSignature(signature));
  return identity === undefined || checker.getTypePredicateOfSignature(signature) ? null : identity;
}

/** The same, but only if the checker has it already. */
export function knownResultOf(checker: ts.TypeChecker, body: ts.Block): string | null {
  return signatureOf(checker, body)?.resolvedReturnType ? resultOf(checker, body) : null;
}
