import { ts } from 'ts-morph';
import { cachedInCycle, unique } from '../../workspace/collections';
import { finalName, textOfName } from '../syntax/names';
import {
  branchesOf,
  isNullish,
  isInvocation,
  isThis,
  isStatic,
  type Invocation,
  argumentsOf,
  callTaking,
  isInlineFunction,
  parametersOf,
} from '../syntax/nodes';
import { thisHolder } from './classes';
import { textFact, type FileFacts } from '../syntax/file-facts';

type Holder = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

const LISTS = /^(Readonly)?(Array|Set)$|^(Iterable|(Iterable|Array|Map|Set)Iterator)$/;

const TESTED_BY_INSTANCEOF = textFact('tested by instanceof', ({ text }) =>
  text.includes(' instanceof')
    ? unique([...text.matchAll(/\b(\w+) instanceof\b/g)].map(([, name]) => name))
    : [],
);

/**
 * Reads types off declarations. The checker would also resolve overloads, infer type arguments and narrow,
 * which costs most of its time and seldom changes which member is meant. Undefined means: ask the checker.
 */
export class DeclaredTypes {
  private readonly types = new Map<ts.Node, ts.Type | undefined>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly facts: FileFacts,
    private readonly symbolOf: (name: ts.Identifier) => ts.Symbol | undefined,
  ) {}

  memberOf(access: ts.PropertyAccessExpression): ts.Symbol | undefined {
    if (access.flags & ts.NodeFlags.JavaScriptFile || this.isTestedByInstanceof(access.expression))
      return undefined;
    const declared = present(this.typeOf(access.expression));
    const owner =
      declared?.isTypeParameter() && declared.symbol.flags & ts.SymbolFlags.Class
        ? declared.getConstraint()
        : declared;
    if (!owner || !(owner.flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.String))) return undefined;
    const member = this.checker.getPropertyOfType(this.checker.getApparentType(owner), access.name.text);
    // Narrowing picks among a union's members, which matters only where they have bodies.
    const hasBodies = member?.declarations?.some((each) => !each.getSourceFile().isDeclarationFile);
    return owner.isUnion() && hasBodies ? undefined : member;
  }

  /** The types that a call's overloads declare for one of its arguments. */
  expectedOf(argument: ts.Expression): ts.Type[] | undefined {
    const call = callTaking(argument);
    const signatures = call ? this.signaturesOf(call) : [];
    if (!call || signatures.length === 0) return undefined;
    const position = argumentsOf(call).indexOf(argument);
    const types = signatures.map((signature) => this.parameterType(signature, position));
    return types.every((type) => type !== undefined) ? types : undefined;
  }

  private parameterType({ parameters }: ts.Signature, position: number): ts.Type | undefined {
    const symbol = parameters[position];
    const isRest =
      symbol?.valueDeclaration &&
      ts.isParameter(symbol.valueDeclaration) &&
      symbol.valueDeclaration.dotDotDotToken;
    return symbol && !isRest ? this.checker.getTypeOfSymbol(symbol) : undefined;
  }

  typeOf(node: ts.Expression): ts.Type | undefined {
    // A variable can name itself.
    return cachedInCycle(this.types, node, undefined, () => this.compute(node));
  }

  private isTestedByInstanceof(node: ts.Expression): boolean {
    const names = this.facts.of(TESTED_BY_INSTANCEOF, node.getSourceFile());
    return names.length > 0 && names.includes(isThis(node) ? 'this' : (finalName(node) ?? ''));
  }

  private compute(node: ts.Expression): ts.Type | undefined {
    if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node))
      return this.typeOf(node.expression);
    if (ts.isIdentifier(node)) return this.typeOfSymbol(this.symbolOf(node));
    if (ts.isPropertyAccessExpression(node)) return this.typeOfSymbol(this.memberOf(node));
    if (isInvocation(node)) return this.resultOf(node);
    if (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type))
      return this.checker.getTypeFromTypeNode(node.type);
    if (ts.isArrayLiteralExpression(node)) return this.anyList();
    if (ts.isElementAccessExpression(node)) return this.itemOf(node.expression);
    if (ts.isAwaitExpression(node)) {
      const promise = this.typeOf(node.expression);
      return promise && this.checker.getAwaitedType(promise);
    }
    return isThis(node) ? this.typeOfThis(node) : this.typeOfChoice(node);
  }

  /** Its items are left open. To find those of `[]`, the checker follows each way through the function. */
  private anyList(): ts.Type | undefined {
    const symbol = this.checker.resolveName('Array', undefined, ts.SymbolFlags.Type, false);
    return symbol && this.checker.getDeclaredTypeOfSymbol(symbol);
  }

  /** `a ?? b` and `test ? a : undefined`, where all that can come out has one type. */
  private typeOfChoice(node: ts.Expression): ts.Type | undefined {
    const isEmpty = (branch: ts.Expression): boolean =>
      isNullish(branch) || (ts.isArrayLiteralExpression(branch) && branch.elements.length === 0);
    const [first, ...others] = (branchesOf(node) ?? [])
      .filter((branch) => !isEmpty(branch))
      .map((branch) => present(this.typeOf(branch)));
    const isAlike = (other: ts.Type | undefined): boolean =>
      other === first || (isList(first) && isList(other));
    return others.every((other) => other === first)
      ? first
      : others.every(isAlike)
        ? this.anyList()
        : undefined;
  }

  private typeOfThis(node: ts.Node): ts.Type | undefined {
    const holder = thisHolder(node);
    if (!holder || !ts.isClassDeclaration(holder.parent) || !holder.parent.name || isStatic(holder))
      return undefined;
    const symbol = this.symbolOf(holder.parent.name);
    return symbol && this.checker.getDeclaredTypeOfSymbol(symbol);
  }

  private typeOfSymbol(found: ts.Symbol | undefined): ts.Type | undefined {
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(found) : found;
    const declaration = symbol?.valueDeclaration;
    if (!declaration) return undefined;
    return this.isInferred(declaration) ? this.inferred(declaration) : this.checker.getTypeOfSymbol(symbol);
  }

  private isInferred(node: ts.Declaration): node is Holder {
    if (ts.isBindingElement(node)) return true;
    if (ts.isParameter(node)) return !node.type;
    // A function declares its own type, as one with a name does.
    return (
      ts.isVariableDeclaration(node) &&
      !node.type &&
      !(node.initializer && isInlineFunction(node.initializer))
    );
  }

  private inferred(holder: Holder): ts.Type | undefined {
    if (ts.isBindingElement(holder)) {
      const whole = holder.parent.parent;
      const owner = this.isInferred(whole) ? this.inferred(whole) : this.checker.getTypeAtLocation(whole);
      const name =
        ts.isObjectBindingPattern(holder.parent) && !holder.dotDotDotToken
          ? textOfName(holder.propertyName ?? holder.name)
          : undefined;
      return name === undefined ? undefined : this.typeOfSymbol(present(owner)?.getProperty(name));
    }
    if (ts.isParameter(holder)) return this.givenToCallback(holder);
    const loop = holder.parent.parent;
    return ts.isForOfStatement(loop)
      ? this.itemOf(loop.expression)
      : holder.initializer && this.typeOf(holder.initializer);
  }

  private itemOf(list: ts.Expression): ts.Type | undefined {
    const type = present(this.typeOf(list));
    if (!type || !LISTS.test(type.getSymbol()?.name ?? '')) return undefined;
    const isGeneric =
      type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    return isGeneric ? this.checker.getTypeArguments(type as ts.TypeReference)[0] : undefined;
  }

  private givenToCallback(parameter: ts.ParameterDeclaration): ts.Type | undefined {
    const fn = parameter.parent;
    const call = isInlineFunction(fn) && !parameter.dotDotDotToken ? callTaking(fn) : undefined;
    if (!call) return undefined;
    const types = this.signaturesOf(call).map((signature) => {
      const [callback] =
        present(
          this.parameterType(signature, argumentsOf(call).indexOf(fn as ts.Expression)),
        )?.getCallSignatures() ?? [];
      return callback && this.parameterType(callback, parametersOf(fn).indexOf(parameter));
    });
    return types.every((type) => type === types[0]) ? types[0] : undefined;
  }

  private signaturesOf(call: Invocation): readonly ts.Signature[] {
    const callee = present(this.typeOf(call.expression));
    return (ts.isNewExpression(call) ? callee?.getConstructSignatures() : callee?.getCallSignatures()) ?? [];
  }

  /** Type arguments are left open: a member that is only a type parameter goes to the checker. */
  private resultOf(call: Invocation): ts.Type | undefined {
    const [first, ...others] = this.signaturesOf(call).map((signature) => signature.getReturnType());
    const symbol = first?.getSymbol();
    const isNamed = symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    return others.every((other) => other === first || (isNamed && other.getSymbol() === symbol))
      ? first
      : undefined;
  }
}

/** Without null and undefined. The checker's own way resolves all members of each part first. */
export function present(type: ts.Type | undefined): ts.Type | undefined {
  if (!type?.isUnion()) return type;
  const parts = type.types.filter(({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.VoidLike)));
  return parts.length === 1
    ? parts[0]
    : parts.length === type.types.length
      ? type
      : type.getNonNullableType();
}

function isList(type: ts.Type | undefined): boolean {
  return /^(Readonly)?Array$/.test(type?.getSymbol()?.name ?? '');
}
