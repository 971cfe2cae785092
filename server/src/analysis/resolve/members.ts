import { ts } from 'ts-morph';
import { EVERYDAY_METHODS, INERT_METHODS, LIST_METHODS } from '../../hosts/apis/harmless';
import { unique } from '../../workspace/collections';
import { isOwn, type Code } from './code';
import { chainStart, dottedName, finalName } from '../syntax/names';
import {
  contains,
  enclosingFunction,
  isFunctionNode,
  isMemberAccess,
  isThis,
  mentionsOf,
  parametersOf,
  type FunctionNode,
  type MemberAccess,
} from '../syntax/nodes';
import { isGlobalObject, valuesHungOn, valuesOfGlobal } from './ambient-values';
import { untypedMember } from './api-names';
import { computedMembers } from './computed-members';
import { isPlainData, valuesOfDeclaration } from './declarations';
import { implementationsOf, TOO_MANY } from './implementations';
import { valuesExportedInLoop, valuesOfOwnModule } from './imports';
import { libraryMember } from './library-members';
import { memberOf, valuesOfWrites, writesOf, type Write } from './member-lookup';
import { replacementOf } from './replaced-methods';
import type { Resolver } from './resolver';
import { hop, isExternal, isFunctionValue, isUntraced, UNKNOWN, type Trail, type Value } from './value';
import { textFact } from '../syntax/file-facts';

const COMMON_NAME = 12;
const NEAR_HOPS = 3;
const TYPEOF_OPERANDS = textFact('typeof operands', ({ text }) =>
  unique([...text.matchAll(/typeof (\S+) /g)].map(([, operand]) => operand)),
);

/** Told by its name, which spares the checker the type of its receiver. That of a JSX handler's event is the dearest of all. */
export function isInertMethod(code: Code, name: string): boolean {
  return INERT_METHODS.test(name) && !isDefinedByProject(code, name);
}

function isDefinedByProject(code: Code, name: string): boolean {
  return code.count('members', name) + code.count('assignments', name) > 0;
}

/** `model.find(filter).sort(order)`: no list comes of a list's `find`. */
function isStepOfQuery({ expression: owner }: MemberAccess): boolean {
  return ts.isCallExpression(owner) && finalName(owner.expression) === 'find';
}

/** In JavaScript the checker infers a variable's type from its whole flow, only to find an array or nothing. */
function isListMethodInJavaScript(code: Code, access: MemberAccess, name: string): boolean {
  if (
    !(access.flags & ts.NodeFlags.JavaScriptFile) ||
    !LIST_METHODS.test(name) ||
    isDefinedByProject(code, name) ||
    isStepOfQuery(access)
  )
    return false;
  const start = chainStart(access);
  const declaration = ts.isIdentifier(start) ? code.symbolOf(start)?.valueDeclaration : undefined;
  return isThis(start) || (declaration !== undefined && enclosingFunction(declaration) !== undefined);
}

export function valuesOfAccess(resolver: Resolver, access: MemberAccess, trail: Trail): Value[] {
  const name = finalName(access);
  const owners = (hops: number = trail.hops): Value[] =>
    resolver.follow(access.expression, { frame: trail.frame, hops });
  if (name === undefined)
    return ts.isElementAccessExpression(access)
      ? computedMembers(resolver, owners(), access.argumentExpression, trail)
      : [];
  if (dottedName(access) === 'module.exports')
    return valuesOfOwnModule(resolver, access.getSourceFile(), trail);
  if (isInertMethod(resolver.code, name) || isListMethodInJavaScript(resolver.code, access, name))
    return [untypedMember(UNKNOWN, name)];
  const declarations = resolver.code.declarationsOf(access);
  const [first] = declarations;
  if (first && !declarations.some(isOwn)) return libraryMember(resolver, access, name, first, trail);
  const made = isGlobalObject(access.expression) ? valuesOfGlobal(resolver, name, trail) : [];
  return made.length > 0
    ? made
    : ownMember(resolver, access, name, declarations.filter(isOwn), owners, trail);
}

export function valuesOfDestructured(
  resolver: Resolver,
  pattern: ts.ObjectBindingPattern,
  name: string,
  owners: () => Value[],
  trail: Trail,
): Value[] {
  const flowed = owners().flatMap((owner) => memberOf(resolver, owner, name, trail));
  const hung = flowed.every(isExternal) ? valuesHungOn(resolver, owners(), name, trail) : [];
  if (hung.length > 0 && !hung.some(isFunctionValue)) return hung;
  if (flowed.some((value) => !isUntraced(value))) return flowed;
  const declarations = resolver.code.checker.getTypeAtLocation(pattern).getProperty(name)?.declarations ?? [];
  return ownMember(resolver, pattern, name, declarations.filter(isOwn), owners, trail);
}

/** The declaration decides where it is the only candidate. Otherwise, what the owner really is decides. */
function ownMember(
  resolver: Resolver,
  site: ts.Node,
  name: string,
  declarations: ts.Declaration[],
  owners: (hops?: number) => Value[],
  trail: Trail,
): Value[] {
  if (declarations.length > 0 && declarations.every(isPlainData)) return [];
  const valuesOf = (nodes: readonly ts.Node[]): Value[] =>
    nodes.flatMap((node) => valuesOfDeclaration(resolver, node, hop(trail, trail.frame)));
  // No override is meant, least of all the one that makes the call.
  if (isMemberAccess(site) && site.expression.kind === ts.SyntaxKind.SuperKeyword && declarations.length > 0)
    return valuesOf(declarations);
  const replacement = declarations[0] && replacementOf(declarations[0]);
  if (replacement && contains(replacement, site)) return valuesOf(declarations);
  const home = declarations.find(isMemberAccess)?.getSourceFile();
  const declared = replacement
    ? []
    : [...valuesOf(declarations), ...(home ? valuesExportedInLoop(resolver, home, name, trail) : [])];
  const written = (): Value[] =>
    valuesOfWrites(resolver, writesToDeclared(resolver, declarations, name), trail);
  const others = (): ts.Node[] | typeof TOO_MANY => implementationsOf(resolver.code, declarations, name);
  if ((declared.length > 0 || replacement) && !declarations.some(isInClosure)) {
    const overrides = others();
    if (overrides !== TOO_MANY && overrides.length === 0) return [...declared, ...written()];
  }
  // A search through all callers for the owner of a method such as `dispose` ends in too many as well.
  const isCommon = resolver.code.count('members', name) > COMMON_NAME;
  const holders = owners(isCommon ? Math.min(trail.hops, NEAR_HOPS) : trail.hops);
  const flowed = holders.flatMap((owner) => memberOf(resolver, owner, name, trail));
  // An owner that came through a library's hands still has the method that its type declares.
  if (declarations.some(isFunctionNode) && flowed.some(isExternal) && !flowed.every(isExternal))
    return [...declared, ...flowed.filter((value) => !isExternal(value))];
  if (flowed.some((value) => !isExternal(value))) return flowed;
  const candidates = others();
  if (candidates === TOO_MANY) return [...declared, { kind: 'external', names: [`?:many.${name}`] }];
  const found = [...declared, ...written(), ...valuesOf(candidates)];
  if (found.length > 0) return found;
  // A function may only wrap the library's own method of that name.
  const hung = valuesHungOn(resolver, holders, name, trail);
  if (hung.length > 0 && !hung.some(isFunctionValue)) return hung;
  if (hung.length > 0 || flowed.some((value) => !isUntraced(value))) return [...hung, ...flowed];

  const guessed = declarations.length === 0 ? onlyMethodNamed(resolver, site, name, trail) : [];
  return guessed.length > 0 ? guessed : [untypedMember(UNKNOWN, name)];
}

function writesToDeclared(
  resolver: Resolver,
  declarations: ts.Declaration[],
  name: string,
): readonly Write[] {
  const { code } = resolver;
  const [first] = declarations;
  if (!first) return [];
  const question = `writes of ${name} as ${declarations.map((each) => code.idOf(each)).join()}`;
  return resolver.rememberSearch(question, first, resolver.start(), () =>
    writesOf(
      code,
      name,
      (target) => code.declarationsOf(target).some((each) => declarations.includes(each)),
      new Set(declarations.map((each) => each.getSourceFile())),
    ),
  );
}

/** A member of an object that a function makes: which call made it matters. */
function isInClosure(declaration: ts.Declaration): boolean {
  return (
    !ts.isSourceFile(declaration) &&
    ts.isObjectLiteralExpression(declaration.parent) &&
    enclosingFunction(declaration) !== undefined
  );
}

/** In untyped code, a distinctive name that the project defines just once is taken to be that method. */
function onlyMethodNamed(resolver: Resolver, site: ts.Node, name: string, trail: Trail): Value[] {
  // In TypeScript, an untyped object is most often that of a library whose types are not installed.
  if (!(site.flags & ts.NodeFlags.JavaScriptFile)) return [];
  if (!/^[a-z_]\w*[a-z][A-Z_]\w+$/.test(name) || /^on[A-Z]/.test(name) || EVERYDAY_METHODS.has(name))
    return [];
  const { code } = resolver;
  if (code.count('members', name) > 1) return [];
  const assignments = code.mentions('assignments', name).filter(({ left }) => isMemberAccess(left));
  const [only, another] = [...code.mentions('members', name), ...assignments];
  if (!only || another || (!isFunctionNode(only) && !only.getSourceFile().fileName.endsWith('js'))) return [];
  // A method that calls its own name on another object passes the work on.
  if (contains(only, site)) return [];
  // Code that asks whether the method is there does not know either.
  if (code.facts.of(TYPEOF_OPERANDS, site.getSourceFile()).includes(site.getText())) return [];
  return valuesOfDeclaration(resolver, only, hop(trail, undefined))
    .filter(isFunctionValue)
    .filter(({ node }) => !isGivenMore(site, node));
}

/** A call with arguments that a method has no use for is meant for another of its name. */
function isGivenMore({ parent: call }: ts.Node, method: FunctionNode): boolean {
  const parameters = parametersOf(method);
  return (
    ts.isCallExpression(call) &&
    call.arguments.length > parameters.length &&
    !parameters.at(-1)?.dotDotDotToken &&
    mentionsOf(method.body, 'arguments').length === 0
  );
}
