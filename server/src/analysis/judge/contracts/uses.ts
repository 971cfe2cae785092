import { ts } from 'ts-morph';
import { EMIT } from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { checkedKeys, keyOf, levelAt } from '../../solve/facts';
import { pathOf } from '../../solve/paths';
import {
  argumentsOf as givenTo,
  bindingOf,
  calleesOf,
  enter,
  partOf,
  partsOf,
  scopeOf,
  valueOf,
  type Position,
  type Scope,
  type Value,
} from '../../solve/values';
import type { Callee } from '../../summarise/links';
import type { Operation } from '../../summarise/summary';
import { isUsedAsData } from '../../syntax/data-uses';
import { dottedName, finalName } from '../../syntax/names';
import {
  argumentsOf,
  callTaking,
  isAssignment,
  isFunctionNode,
  isInsideTry,
  isInvocation,
  literalText,
  parametersOf,
  receiverOf,
  withWrappers,
  type Invocation,
} from '../../syntax/nodes';
import { listenersOn } from '../entries/conditions';
import { nodeIn } from '../escapes/court';
import { argumentNeedOf, failsOn } from './argument-needs';
import { isAssured, isSpecific } from './assurance';
import {
  dataIn,
  isField,
  isTable,
  isTextual,
  type DataUse,
  type Datum,
  type Need,
  type Origin,
} from './data';
import type { Tracking } from './tracking';

const MAX_CALL_DEPTH = 3;
const MAX_CALLEES_READ = 10;
const ASKS = /^(includes|indexOf|has|test|is[A-Z]\w*)$/;
const TAKES_ANYTHING =
  /^(JSON\.(parse|stringify)|String|Boolean|Object|structuredClone|Object\.\w+|Array\.isArray|Number(\.\w+)?|parse(Int|Float)|isNaN|isFinite|Buffer\.isBuffer)$/;

/** A call that data is followed into. */
interface Call extends Position {
  node: Invocation;
  /** Each argument that holds outside data, by the data's origin. */
  sites: Map<Origin, ts.Node>;
}

/** Finds where one unit, and the functions that it hands data to, rely on outside data unchecked. */
export class Uses {
  readonly found: DataUse[] = [];
  private readonly calls: Call[] = [];
  private calleesLeft = 0;

  constructor(private readonly tracking: Tracking) {}

  search(scope: Scope): void {
    for (const operation of scope.summary.operations) this.read(scope, operation);
    // The file's own nested functions have their turn. A callee's have this one.
    if (this.calls.length > 0)
      for (const unit of Object.keys(scope.summary.closures))
        this.search(scopeOf(scope.links, { unit, context: scope.context }, scope.bindings));
  }

  private read(scope: Scope, { kind, term, site, at, part }: Operation): void {
    const { tracking } = this;
    const value = valueOf(scope, term);
    const node = nodeIn(tracking.court, scope, site);
    if (kind === 'call') return isInvocation(node) ? this.readCall(value, node, { scope, at }) : undefined;
    const datum =
      kind === 'await' || kind === 'throw' || kind === 'dispose' || kind === 'pass'
        ? undefined
        : tracking.of(value);
    if (datum?.kind !== 'datum') return;
    const { checker } = tracking.court.code;
    const { parent } = withWrappers(node);
    const use = (need: Need | undefined, throws: boolean, used: Datum = datum): void => {
      if (need) this.use(value, used, node, need, { scope, at }, throws);
    };
    if (kind === 'read' || kind === 'write') {
      const member = valueOf(scope, part);
      const { text, isOptional = datum.isOptional } = member.term;
      if (ts.isCallExpression(parent) && parent.expression === withWrappers(node))
        use(needOfMethod(text), true, { ...datum, isOptional });
      else if (!isOptional) use(needOfRead(datum, member, node), true);
    } else if (kind === 'iterate' || kind === 'stream')
      use(isTextual(datum) || !ts.isExpression(node) ? undefined : 'array', true);
    else if (kind === 'compute') use('number', false);
    else if (kind === 'add' && ts.isBinaryExpression(parent)) {
      const { flags } = checker.getTypeAtLocation(
        parent.left === withWrappers(node) ? parent.right : parent.left,
      );
      use(
        flags & ts.TypeFlags.NumberLike
          ? 'number'
          : flags & ts.TypeFlags.StringLike || isInLogging(node)
            ? needOfHandingOn(datum, node)
            : 'scalar',
        false,
      );
    } else {
      const target =
        isAssignment(parent) && isTypeScript(node) ? checker.getTypeAtLocation(parent.left) : undefined;
      if (!isPackedForCheck(node))
        use(target && isSpecific(target) ? target : needOfHandingOn(datum, node), false);
    }
  }

  private readCall(call: Value, node: Invocation, position: Position): void {
    const { tracking } = this;
    const values = givenTo(call);
    const given = values.map((value) => tracking.of(value));
    const options = values.map((value) =>
      (value.term.keys ? partsOf(value) : []).flatMap((each) => dataIn(tracking.of(each))),
    );
    if (!(given.some(Boolean) || options.flat().length > 0) || isLoggingCall(node)) return;
    const failing = this.readNeeds(call, node, position);
    if (TAKES_ANYTHING.test(dottedName(node.expression) ?? '')) return;
    const callees = calleesOf(call);
    const isCheck = (each: Callee): unknown =>
      each.kind === 'library' &&
      (each.behaviour?.validates ?? each.behaviour?.asserts ?? ASKS.test(call.term.text));
    if (callees.some(isCheck)) return;
    const callee = callees.findLast((each) => each.kind === 'own');
    const fn = callee && tracking.court.linker.unitOf(callee.unit);
    const inner = callee && enter(call.scope, callee, bindingOf(call, callee));
    const sites = new Map<Origin, ts.Node>();
    argumentsOf(node).forEach((argument, index) => {
      const [value, datum] = [values[index] as Value, given[index]];
      const isDeclared =
        fn && isFunctionNode(fn) ? parametersOf(fn)[index]?.type !== undefined : isTypeScript(node);
      const isCheckedThere = (): boolean =>
        !!inner && checkedKeys(tracking.checksOn(pathOf(value).root).anywhereIn(inner)).length > 0;
      const type =
        datum?.kind === 'datum' &&
        datum.holds !== 'text' &&
        isDeclared &&
        expectedTypeOf(tracking.court.code.checker, argument);
      const need =
        datum?.kind === 'datum' &&
        (type || (inner || isUsedAsData(node) ? undefined : needOfHandingOn(datum, argument)));
      if (need && !failing.includes(argument) && !isCheckedThere())
        this.use(value, datum, argument, need, position, false);
      for (const { origin } of [...dataIn(datum), ...(options[index] ?? [])])
        if (!sites.has(origin)) sites.set(origin, argument);
    });
    for (const scope of inner ? [inner] : this.listenersOf(call, node))
      this.follow(scope, { ...position, node, sites });
  }

  /** Gives the arguments on which a library's function can fail. */
  private readNeeds(call: Value, node: Invocation, position: Position): ts.Expression[] {
    const { tracking } = this;
    const row = argumentNeedOf(call, node);
    if (!row) return [];
    const failing: ts.Expression[] = [];
    for (const [index, value] of givenTo(call).entries()) {
      const [argument, datum] = [argumentsOf(node)[index], tracking.of(value)];
      if (!argument || datum?.kind !== 'datum') continue;
      if (!failsOn(row, index, datum, () => tracking.knownOf(value, [position, ...this.calls]))) continue;
      this.use(value, datum, argument, row.need, position, true);
      failing.push(argument);
    }
    return failing;
  }

  /** The listeners that `emitter.emit('name', data)` gives its data to. */
  private listenersOf(call: Value, node: Invocation): Scope[] {
    const { resolver, linker } = this.tracking.court;
    const [emitter, event] = [receiverOf(node), literalText(argumentsOf(node)[0])];
    if (!emitter || event === undefined || !matchesAny(EMIT, resolver.apiNamesOf(node.expression))) return [];
    return listenersOn(resolver, emitter, event.toLowerCase())
      .flatMap((listening) => resolver.functionsOf(argumentsOf(listening)[1] ?? listening))
      .filter(({ boundArguments, wrapped }) => !boundArguments && !wrapped)
      .map((fn) => linker.instanceOf(fn.node, fn.frame))
      .map((listener) => enter(call.scope, listener, bindingOf(call, { unit: listener.unit, skipped: 1 })));
  }

  private follow(inner: Scope, call: Call): void {
    if (
      this.calls.length >= MAX_CALL_DEPTH ||
      [call, ...this.calls].some(({ scope }) => scope.unit === inner.unit)
    )
      return;
    if (this.calls.length === 0) this.calleesLeft = MAX_CALLEES_READ;
    if (this.calleesLeft-- <= 0) return;
    this.calls.push(call);
    this.search(inner);
    this.calls.pop();
  }

  private use(
    value: Value,
    datum: Datum,
    node: ts.Node,
    need: Need,
    position: Position,
    throws: boolean,
  ): void {
    const [outermost] = this.calls;
    // Data that comes in inside a callee is reported where that callee is checked.
    const site = outermost ? outermost.sites.get(datum.origin) : node;
    if (!site) return;
    const known = this.tracking.knownOf(value, [position, ...this.calls]);
    if (isAssured(known, datum, need)) return;
    // A service may leave a field out, but gives it no other type.
    const isTrusted =
      datum.origin.party === 'service' && isField(datum) && !!levelAt(known.facts, keyOf(known.steps));
    const calls = this.calls.map((call) => call.node);
    this.found.push({ datum, value, node, need, site, throws: throws && !isTrusted, calls });
  }
}

function needOfMethod(name: string): Need | undefined {
  if (name in Object.prototype || /^(then|catch|finally)$/.test(name)) return undefined;
  const [isOfText, isOfArray, isOfNumber] = [String, Array, Number].map(({ prototype }) =>
    Object.hasOwn(prototype, name),
  );
  if (isOfText) return isOfArray ? 'sequence' : 'string';
  return isOfArray ? 'array' : isOfNumber ? 'number' : 'object';
}

/** Only what is often missing needs a check before a read: a field, or a message that may be empty. */
function needOfRead(owner: Datum, member: Value, read: ts.Node): Need | undefined {
  if (owner.holds === 'optional-object') return 'object';
  if (isTextual(owner)) return isTable(owner) ? undefined : 'string';
  // A loop over an empty message reads no item of it.
  const { kind, text: name } = member.term;
  const isFixed = kind === 'member' || partOf(member, 1).term.kind === 'constant';
  const { mayBeLeftOut, canFail } = owner.origin;
  // A try that is there for the parse takes its `null` for bad data too.
  const mayBeEmpty = mayBeLeftOut && owner.path.length === 0 && isFixed && !(canFail && isInsideTry(read));
  if (!isField(owner) && !mayBeEmpty) return undefined;
  return name === 'length' ? 'sequence' : 'object';
}

/** A value that leaves our sight relies on the type that it was given, or on the field being there. */
function needOfHandingOn(datum: Datum, node: ts.Node): Need | undefined {
  if (isInLogging(node)) return undefined;
  return datum.type ?? (isField(datum) ? 'something' : undefined);
}

/** A validator may be given its data inside an object or a list that is put together for it. */
function isPackedForCheck({ parent }: ts.Node): boolean {
  const pack = ts.isObjectLiteralExpression(parent.parent) ? parent.parent : parent;
  const call =
    callTaking(pack) ?? (ts.isPropertyAccessExpression(pack.parent) ? pack.parent.parent : undefined);
  return (
    !!call && isInvocation(call) && /parse|valid|check|^(some|every)$/i.test(finalName(call.expression) ?? '')
  );
}

function isLoggingCall(call: Invocation): boolean {
  return /(^|\.)(console|log|logger|debug)(\.\w+)?$/i.test(dottedName(call.expression) ?? '');
}

function isInLogging(node: ts.Node): boolean {
  const isLogging = (each: ts.Node): boolean | 'quit' =>
    ts.isThrowStatement(each) || (ts.isStatement(each) ? 'quit' : isInvocation(each) && isLoggingCall(each));
  return ts.findAncestor(node.parent, isLogging) !== undefined;
}

/** In JavaScript a type is a guess of the compiler's, and no promise of the author's. */
export function isTypeScript(node: ts.Node): boolean {
  return !(node.flags & ts.NodeFlags.JavaScriptFile);
}

/** A type parameter takes on whatever it is given, and so expects nothing. */
function expectedTypeOf(checker: ts.TypeChecker, argument: ts.Expression): ts.Type | undefined {
  const type = checker.getContextualType(argument);
  if (!type || !isSpecific(type) || type.flags & ts.TypeFlags.Instantiable) return undefined;
  const call = callTaking(argument);
  const declared =
    call && checker.getResolvedSignature(call)?.declaration?.parameters[argumentsOf(call).indexOf(argument)];
  return declared &&
    !isSpecific(
      checker.getBaseConstraintOfType(checker.getTypeAtLocation(declared)) ??
        checker.getTypeAtLocation(declared),
    )
    ? undefined
    : type;
}
