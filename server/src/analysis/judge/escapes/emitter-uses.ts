import { ts } from 'ts-morph';
import { SETS_TIMER } from '../../../hosts/apis/language';
import { NEVER_LISTEN, RELAY_ERRORS, type ErrorEmitter } from '../../../hosts/error-emitters';
import { matchesAny } from '../../../hosts/model/patterns';
import { calleesOf } from '../../resolve/call-results';
import { callsOf, handoversOf } from '../../resolve/callers';
import { baseExpression, constructorOf } from '../../resolve/classes';
import type { Resolver } from '../../resolve/resolver';
import { ADDS_TO_COLLECTION } from '../../syntax/file-index';
import { addsListener, dottedName, finalName, textOfName } from '../../syntax/names';
import {
  argumentsOf,
  branchesOf,
  callTaking,
  enclosingFunction,
  findInFile,
  hasModifier,
  isAssignment,
  isFunctionNode,
  isMemberAccess,
  isThis,
  literalText,
  mentionsOf,
  parametersOf,
  receiverOf,
  withWrappers,
  type Invocation,
} from '../../syntax/nodes';
import { listenersOn } from '../entries/conditions';

const MAX_USES = 200;
const RETURNS_ITSELF = /^(on|once|addListener|set[A-Z]\w*|connect|listen|end|resume|pause|ref|unref)$/;
const GIVES_ITEMS = /^(get|at|pop|shift|find|filter|values|keys|entries)$/;

/** The next places that an emitter gets to, or `'lost'` where code that cannot be seen may listen to it. */
type Onward = readonly ts.Node[] | 'lost';

/** `await Promise.all([first.connect(), second.connect()]);` */
function isOnlyWaitedFor(list: ts.Node): boolean {
  const call = ts.isArrayLiteralExpression(list) ? callTaking(list) : undefined;
  return (
    call !== undefined &&
    dottedName(call.expression) === 'Promise.all' &&
    ts.isAwaitExpression(call.parent) &&
    ts.isExpressionStatement(call.parent.parent)
  );
}

/** A listener on an object that cannot be traced may be on any wrapper. */
function isOnUnknown(resolver: Resolver, { expression }: Invocation): boolean {
  return (
    resolver.functionsOf(expression).length === 0 &&
    resolver.apiNamesOf(expression).every((name) => name.startsWith('?'))
  );
}

/** Where an emitter goes: through variables, fields, collections, arguments and results. */
export class EmitterUses {
  /** The `'error'` listeners that it is given. */
  readonly listeners: Invocation[] = [];
  /** The members that are read from it, such as `child.stdin`. */
  readonly members: ts.PropertyAccessExpression[] = [];
  /** The parameters that it is handed to. */
  readonly parameters: ts.ParameterDeclaration[] = [];
  /** The calls of code outside the project that it is handed to. */
  readonly outsideCalls: Invocation[] = [];
  readonly isLost: boolean = false;

  /** Each start is an expression that stands for it, or a parameter that receives it. */
  constructor(
    private readonly resolver: Resolver,
    starts: readonly ts.Node[],
    private readonly kind?: ErrorEmitter,
  ) {
    const uses = new Set(starts);
    for (const use of uses) {
      const onward =
        uses.size > MAX_USES ? 'lost' : ts.isParameter(use) ? this.fromParameter(use) : this.from(use);
      if (onward === 'lost') this.isLost = true;
      else for (const next of onward) uses.add(next);
      if (this.isLost) break;
    }
  }

  get mayBeHeard(): boolean {
    return this.isLost || this.listeners.length > 0;
  }

  private from(use: ts.Node): Onward {
    const node = withWrappers(use);
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent)) return this.fromMember(parent);
    if (ts.isElementAccessExpression(parent)) return parent.expression === node ? [parent] : [];
    const taker = callTaking(node);
    if (taker) return this.fromArgument(taker, argumentsOf(taker).indexOf(node as ts.Expression));
    if (ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent))
      return this.fromOption(parent);
    if (ts.isAwaitExpression(parent) || branchesOf(parent)?.includes(node as ts.Expression)) return [parent];
    if (ts.isVariableDeclaration(parent)) return this.heldBy(parent.name);
    if (ts.isPropertyDeclaration(parent)) return this.heldByField(parent, parent.name.getText());
    if (isAssignment(parent)) {
      const held = parent.right === node ? this.heldBy(parent.left) : [];
      return held === 'lost' || parent.right !== node ? held : [...held, parent];
    }
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return this.fromResult(node);
    if (
      ts.isForOfStatement(parent) &&
      !parent.awaitModifier &&
      ts.isVariableDeclarationList(parent.initializer)
    )
      return this.heldBy(parent.initializer.declarations[0]?.name ?? parent);
    const isOnlyTested =
      ts.isIfStatement(parent) ||
      ts.isPrefixUnaryExpression(parent) ||
      ts.isBinaryExpression(parent) ||
      ts.isConditionalExpression(parent) ||
      ts.isDeleteExpression(parent);
    return ts.isExpressionStatement(parent) || isOnlyTested || isOnlyWaitedFor(parent) ? [] : 'lost';
  }

  private fromMember(member: ts.PropertyAccessExpression): Onward {
    const { name, parent: call } = member;
    this.members.push(member);
    if (!ts.isCallExpression(call) || call.expression !== member)
      return name.text === 'onerror' || name.text === 'on' ? 'lost' : [];
    if (addsListener(call) && this.mayNameError(call.arguments[0])) this.listeners.push(call);
    if (name.text === 'forEach' || name.text === 'then') return this.intoCallback(call.arguments[0]);
    // What `pipe` gives is the stream at its other end, and a method that begins with `to` gives the result.
    if (this.kind?.isFluent) return /^(pipe|stream|writeToStream|to[A-Z]\w*)$/.test(name.text) ? [] : [call];
    return RETURNS_ITSELF.test(name.text) || GIVES_ITEMS.test(name.text) || name.text === 'catch'
      ? [call]
      : [];
  }

  /** A wrapper's `on(event, listener)` listens for the events that its callers name. */
  private mayNameError(event: ts.Expression | undefined): boolean {
    const { resolver } = this;
    const parameter =
      event && ts.isIdentifier(event) ? resolver.code.symbolOf(event)?.valueDeclaration : undefined;
    const fn = parameter && ts.isParameter(parameter) ? parameter.parent : undefined;
    const calls = fn && isFunctionNode(fn) ? callsOf(resolver, fn, resolver.start()) : [];
    const position = fn ? fn.parameters.findIndex((each) => each === parameter) : 0;
    const isAllSeen =
      calls.length > 0 &&
      !resolver.code.mentions('listeners', 'error').some((each) => isOnUnknown(resolver, each));
    const given = isAllSeen ? calls.map((call) => argumentsOf(call)[position]) : [event];
    return given.some((each) => (literalText(each) ?? 'error') === 'error');
  }

  private intoCallback(callback: ts.Expression | undefined): Onward {
    const functions = callback ? this.resolver.functionsOf(callback) : [];
    return functions.length > 0 ? functions.flatMap(({ node }) => parametersOf(node)[0] ?? []) : 'lost';
  }

  private fromArgument(call: Invocation, position: number): Onward {
    const { resolver } = this;
    const [method = '', receiver] = [finalName(call.expression), receiverOf(call)];
    const callees = calleesOf(resolver, call, resolver.start());
    const parameters = callees.map((callee) => {
      const isPlain = callee.kind === 'function' && !callee.boundArguments && !/^(call|apply)$/.test(method);
      const fn = callee.kind === 'class' ? constructorOf(callee.node) : isPlain ? callee.node : undefined;
      return fn && parametersOf(fn)[position];
    });
    if (parameters.some(Boolean)) return parameters.every((each) => each !== undefined) ? parameters : 'lost';
    // `pipe` does not listen for errors on either side, and gives back its destination.
    if (method === 'pipe') return [call];
    if (receiver && ADDS_TO_COLLECTION.has(method)) return this.heldBy(receiver);
    const isOnlyNamed =
      /^(has|delete|includes|indexOf)$/.test(method) ||
      /^(console|log|logger)\./.test(dottedName(call.expression) ?? '');
    if (isOnlyNamed || this.neverListens(call)) return [];
    this.outsideCalls.push(call);
    return 'lost';
  }

  private neverListens({ expression }: Invocation): boolean {
    return matchesAny(NEVER_LISTEN, this.resolver.apiNamesOf(expression));
  }

  /** `open({ socket })`, where the callee takes its argument apart. */
  private fromOption({
    name,
    parent: object,
  }: ts.ShorthandPropertyAssignment | ts.PropertyAssignment): Onward {
    const call = callTaking(object);
    if (call && this.neverListens(call)) return [];
    if (call && matchesAny(RELAY_ERRORS, this.resolver.apiNamesOf(call.expression))) return [call];
    const [parameter, another] = call ? this.fromArgument(call, argumentsOf(call).indexOf(object)) : [];
    if (
      typeof parameter !== 'object' ||
      another ||
      !ts.isParameter(parameter) ||
      !ts.isObjectBindingPattern(parameter.name)
    )
      return 'lost';
    const element = parameter.name.elements.find(
      (each) => textOfName(each.propertyName ?? each.name) === textOfName(name),
    );
    return element ? this.heldBy(element.name) : 'lost';
  }

  private fromResult(node: ts.Node): Onward {
    const { resolver } = this;
    const fn = enclosingFunction(node);
    const taker = fn && callTaking(fn);
    // Neither an emitter nor a timer looks at what its callback gives.
    if (taker && (addsListener(taker) || SETS_TIMER.test(finalName(taker.expression) ?? ''))) return [];
    if (!fn || handoversOf(resolver, fn, resolver.start()).length > 0) return 'lost';
    const calls = callsOf(resolver, fn, resolver.start());
    return calls.length > 0 ? calls : 'lost';
  }

  private fromParameter(parameter: ts.ParameterDeclaration): Onward {
    if (parameter.dotDotDotToken || !isFunctionNode(parameter.parent)) return 'lost';
    this.parameters.push(parameter);
    const isField = ts.isParameterPropertyDeclaration(parameter, parameter.parent);
    const [own, field] = [
      this.heldBy(parameter.name),
      isField ? this.heldByField(parameter, parameter.name.getText()) : [],
    ];
    return own === 'lost' || field === 'lost' ? 'lost' : [...own, ...field];
  }

  private heldBy(holder: ts.Node): Onward {
    const { code } = this.resolver;
    if (ts.isIdentifier(holder)) {
      const symbol = code.symbolOf(holder);
      const declaration = symbol?.valueDeclaration;
      if (!declaration) return 'lost';
      if (hasModifier(declaration.parent.parent, ts.SyntaxKind.ExportKeyword) && this.isUsedElsewhere(holder))
        return 'lost';
      return mentionsOf(enclosingFunction(declaration) ?? declaration.getSourceFile(), holder.text).filter(
        (use) => code.symbolOf(use) === symbol,
      );
    }
    if (ts.isElementAccessExpression(holder)) return this.heldBy(holder.expression);
    if (ts.isObjectBindingPattern(holder)) return [];
    const field = isMemberAccess(holder) && /^this\.([^.]+)$/.exec(dottedName(holder) ?? '')?.[1];
    return field && !this.isUsedElsewhere(holder) ? this.heldByField(holder, field) : 'lost';
  }

  private heldByField(place: ts.Node, name: string): Onward {
    const { code } = this.resolver;
    const source = place.getSourceFile();
    const isListenedTo = code
      .mentions('calls', 'on')
      .some(
        (call) =>
          call.getSourceFile() !== source &&
          literalText(argumentsOf(call)[0]) === 'error' &&
          finalName(receiverOf(call) ?? call) === name,
      );
    if (isListenedTo) return 'lost';
    const owner = ts.findAncestor(place, ts.isClassLike);
    const isOfAnotherClass = (use: ts.PropertyAccessExpression): boolean => {
      const other = isThis(use.expression) && ts.findAncestor(use, ts.isClassLike);
      return !!owner && !!other && other !== owner && !baseExpression(other);
    };
    return findInFile(source, ts.isPropertyAccessExpression).filter(
      (use) => use.name.text === name && dottedName(use) !== undefined && !isOfAnotherClass(use),
    );
  }

  /** Whether another file listens to what an export or a field holds, or hands it on. */
  private isUsedElsewhere(holder: ts.Expression): boolean {
    const { code } = this.resolver;
    const [declaration] = code.declarationsOf(holder);
    const handovers = code
      .mentions('handovers', finalName(holder) ?? '')
      .filter(
        (each) =>
          each.getSourceFile() !== holder.getSourceFile() && code.declarationsOf(each)[0] === declaration,
      );
    return (
      handovers.length > 0 ||
      listenersOn(this.resolver, holder, 'error').some(
        (call) => call.getSourceFile() !== holder.getSourceFile(),
      )
    );
  }
}
