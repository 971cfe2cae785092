import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import {
  FINDS_COMMAND,
  GIVEN_TO_LISTENER,
  MADE_BY_CALL,
  SHELL,
  SURELY_THERE,
  TAKES_SOCKET_OVER,
  type ErrorEmitter,
  type GivenEmitter,
} from '../../../hosts/error-emitters';
import { finalNamesOf, matchesAny } from '../../../hosts/model/patterns';
import { packageOfName } from '../../resolve/api-names';
import { heirsOf } from '../../resolve/classes';
import { holderOf } from '../../resolve/holders';
import type { Resolver } from '../../resolve/resolver';
import { indexOf, loadedSpecifier } from '../../syntax/file-index';
import { addsListener, declaredName, dottedName, finalName } from '../../syntax/names';
import {
  argumentsOf,
  callTaking,
  contains,
  enclosingFunction,
  findOwn,
  isInlineFunction,
  isInvocation,
  literalText,
  parametersOf,
  receiverOf,
  unwrap,
  withWrappers,
  type Invocation,
} from '../../syntax/nodes';
import { listenersOn } from '../entries/conditions';
import { isCutShort } from '../programs/exits';
import type { Court } from './court';
import { EmitterUses } from './emitter-uses';
import type { Incident } from './incidents';
import { startsOf } from './starts';

export interface UnheardEmitter {
  kind: ErrorEmitter;
  /** The call that makes it, or the parameter that receives it. For a listener in another file, its reference. */
  node: ts.Expression | ts.ParameterDeclaration;
  /** The parameters of the functions that it is handed to. */
  handedTo: readonly ts.ParameterDeclaration[];
  /** The use that makes it fail, where its maker alone does not. */
  usedAt?: ts.Node;
  /** It is this member of what the call makes. */
  member?: string;
  /** Its listener is gone after the first error. */
  isHeardOnce?: boolean;
}

const MAKERS = new Set(finalNamesOf([...MADE_BY_CALL, ...GIVEN_TO_LISTENER].flatMap(({ api }) => api)));

/** The emitters that this file makes or asks for, and that get no 'error' listener wherever they go. */
export function unheardEmittersIn(court: Court, source: ts.SourceFile): UnheardEmitter[] {
  const { resolver, code } = court;
  // A package's default export goes by whatever name its importer gives it.
  const defaults = new Set(
    indexOf(source)
      .renames.get('default')
      ?.map(({ text }) => text),
  );
  const isDefaultExport = ({ expression }: Invocation): boolean =>
    ts.isIdentifier(expression)
      ? defaults.has(expression.text) && code.symbolOf(expression) !== undefined
      : loadedSpecifier(expression) !== undefined;
  return indexOf(source).invocations.flatMap((call): UnheardEmitter[] => {
    const name = finalName(call.expression) ?? '';
    if (!ts.isNewExpression(call) && !(name && MAKERS.has(name)) && !isDefaultExport(call)) return [];
    const event = literalText(argumentsOf(call)[0]);
    if (name === 'on' && !GIVEN_TO_LISTENER.some((each) => each.event === event)) return [];
    const names = resolver.apiNamesOf(call.expression);
    const made = MADE_BY_CALL.find(
      ({ api, versions }) =>
        matchesAny(api, names) &&
        (!versions || court.packages.hasVersion(source.fileName, packageOfName(api[0] ?? ''), versions)),
    );
    const given = GIVEN_TO_LISTENER.find(
      (each) => matchesAny(each.api, names) && (each.event ?? event) === event,
    );
    return [...(made ? madeBy(court, call, made) : []), ...(given ? givenBy(resolver, call, given) : [])];
  });
}

function madeBy(court: Court, call: Invocation, kind: ErrorEmitter): UnheardEmitter[] {
  const { resolver } = court;
  const last = argumentsOf(call).at(-1);
  if (kind.unlessCallback && last && resolver.functionsOf(last).length > 0) return [];
  if (court.code.specifiersIn(call.getSourceFile()).some((each) => kind.unlessFrom?.test(each))) return [];
  const uses = new EmitterUses(resolver, [call], kind);
  if (uses.isLost || isCutShort(call) || !mayFail(resolver, uses, kind)) return [];
  const handedTo = uses.parameters;
  if (uses.listeners.length === 0)
    return isPutToWork(court, call, uses, kind)
      ? [{ kind, node: call, handedTo, usedAt: failingUse(resolver, uses, kind) }]
      : [];
  if (kind.repeats && uses.listeners.every(isOnce))
    return [{ kind, node: call, handedTo, isHeardOnce: true }];
  return Object.entries(kind.members ?? {}).flatMap(([member, part]) => {
    const reads = uses.members.filter(({ name }) => name.text === member);
    return reads.some(isWrittenTo) && !new EmitterUses(resolver, reads).mayBeHeard
      ? [{ kind: part, node: call, handedTo: [], member, usedAt: reads.find(isWrittenTo) }]
      : [];
  });
}

function failingUse(
  resolver: Resolver,
  { members }: EmitterUses,
  { failsIn }: ErrorEmitter,
): ts.Node | undefined {
  const hasCallback = (call: Invocation): boolean =>
    !addsListener(call) && resolver.functionsOf(argumentsOf(call).at(-1) ?? call).length > 0;
  return members.find(
    ({ name, parent }) => failsIn?.test(name.text) && isInvocation(parent) && !hasCallback(parent),
  );
}

function mayFail(resolver: Resolver, uses: EmitterUses, kind: ErrorEmitter): boolean {
  return kind.failsIn === undefined || failingUse(resolver, uses, kind) !== undefined;
}

function isOnce(listener: Invocation): boolean {
  return /once/i.test(finalName(listener.expression) ?? '');
}

/** A server that cannot listen at start-up should die. One that a request opens takes the others down, and one in a desktop application its window. */
function isPutToWork(
  court: Court,
  maker: Invocation,
  { members }: EmitterUses,
  { failsOnRequestBy }: ErrorEmitter,
): boolean {
  if (failsOnRequestBy === undefined) return true;
  const openings = [maker.expression, ...members].filter((each) => finalName(each) === failsOnRequestBy);
  return openings.some(
    (opening) =>
      !takesFreePort(court, opening.parent) &&
      (court.programs.kindOf(opening.getSourceFile()) === 'desktop' ||
        startsOf(court, opening).starts.some(({ by }) => typeof by !== 'string' && by.host.serves)),
  );
}

/** The system chooses it, or the program has waited to learn it. */
function takesFreePort({ code }: Court, listening: ts.Node): boolean {
  const [port] = isInvocation(listening) ? argumentsOf(listening) : [];
  if (!port || !ts.isIdentifier(port)) return (port?.getText() ?? '0') === '0';
  return holderOf(code, port).assigned.some(({ parent }) => findOwn(parent, ts.isAwaitExpression).length > 0);
}

function isWrittenTo(stream: ts.Node): boolean {
  const { parent } = withWrappers(stream);
  if (!ts.isPropertyAccessExpression(parent))
    return finalName(callTaking(stream)?.expression ?? (stream as ts.Expression)) === 'pipe';
  return (
    /^(write|end)$/.test(parent.name.text) &&
    ts.isCallExpression(parent.parent) &&
    parent.parent.arguments.length > 0
  );
}

function givenBy(resolver: Resolver, call: Invocation, kind: GivenEmitter): UnheardEmitter[] {
  const listener = argumentsOf(call).at(-1);
  const parameters = listener ? receivingIn(resolver, listener, kind) : [];
  const [parameter] = parameters;
  if (!listener || !parameter || !ts.isIdentifier(parameter.name)) return [];
  const uses = new EmitterUses(resolver, [...parameters, ...givenToOthers(resolver, call, kind)]);
  const isUnheard = !uses.mayBeHeard && mayFail(resolver, uses, kind) && !isServedByPackage(resolver, call);
  if (!isUnheard && !isHeardLate(uses, parameter)) return [];
  const isHere = isInlineFunction(unwrap(listener)) || parameter.getSourceFile() === call.getSourceFile();
  const node = isHere ? parameter : listener;
  return [{ kind, node, handedTo: uses.parameters.filter((each) => each !== node) }];
}

/** Nobody listens to a socket while its listener waits, as for a check of the user, before a package takes it over. */
function isHeardLate(
  { listeners, outsideCalls: [taker] }: EmitterUses,
  socket: ts.ParameterDeclaration,
): boolean {
  if (!taker || listeners.length > 0 || !TAKES_SOCKET_OVER.test(finalName(taker.expression) ?? ''))
    return false;
  const fn = enclosingFunction(taker);
  const comesFirst = (wait: ts.Node): boolean => {
    const block = ts.findAncestor(wait, ts.isBlock);
    return wait.end <= taker.pos && !!block && contains(block, taker);
  };
  return fn === socket.parent && findOwn(fn.body, ts.isAwaitExpression).some(comesFirst);
}

/** A package that is given the server takes its connections too, and listens to them. */
function isServedByPackage(resolver: Resolver, call: Invocation): boolean {
  const server = receiverOf(call);
  return (server ? resolver.valuesOf(server) : [])
    .flatMap((value) => (value.kind === 'external' && value.site ? value.site : []))
    .flatMap((site) => new EmitterUses(resolver, [site]).outsideCalls)
    .flatMap(({ expression }) => resolver.apiNamesOf(expression).map(packageOfName))
    .some((name) => !/^(\?|global$)/.test(name) && !isBuiltin(name));
}

function receivingIn(
  resolver: Resolver,
  listener: ts.Expression,
  { position = 0 }: GivenEmitter,
): ts.ParameterDeclaration[] {
  return resolver
    .functionsOf(listener)
    .flatMap(({ node, boundArguments = 0 }) => parametersOf(node)[boundArguments + position] ?? []);
}

/** Any listener for the same event can give the socket its 'error' listener. */
function givenToOthers(resolver: Resolver, call: Invocation, kind: GivenEmitter): ts.Node[] {
  const server = finalName(call.expression) === 'on' ? receiverOf(call) : call;
  return (server ? listenersOn(resolver, server, kind.event ?? 'connection') : []).flatMap((other) =>
    receivingIn(resolver, argumentsOf(other).at(-1) ?? other, kind),
  );
}

/** Some files are always there, or have been found already. So is the shell, which tells of a missing command in another way. */
function startsSurely({ code }: Court, call: Invocation): boolean {
  const [command] = argumentsOf(call);
  const last = argumentsOf(call).at(-1);
  if (!command || !last) return false;
  if (SURELY_THERE.test(dottedName(command) ?? '')) return true;
  const found = ts.isIdentifier(command) ? code.symbolOf(command)?.valueDeclaration : undefined;
  const maker = found && ts.isVariableDeclaration(found) ? found.initializer : undefined;
  const wasFound =
    maker &&
    isInvocation(maker) &&
    dottedName(maker.expression) === FINDS_COMMAND &&
    argumentsOf(maker).length === 1;
  const options = ts.isObjectLiteralExpression(last) ? last.properties.map((each) => each.getText()) : [];
  return (
    finalName(call.expression) === 'spawn' &&
    (wasFound ||
      SHELL.command.test(literalText(command) ?? '') ||
      options.some((each) => SHELL.option.test(each))) &&
    !options.some((each) => SHELL.otherRisks.test(each))
  );
}

export function incidentOf(court: Court, { node, member }: UnheardEmitter): Incident {
  return {
    trigger: isInvocation(node) && !member && startsSurely(court, node) ? 'bug' : 'environment',
    node,
    steps: [],
  };
}

/** Whether the call emits this event on an object that is made in the project, and that nobody listens to. */
export function emitsUnheard(resolver: Resolver, call: Invocation, event: string): boolean {
  const emitter = receiverOf(call);
  if (!emitter || literalText(argumentsOf(call)[0]) !== event) return false;
  if (listenersOn(resolver, emitter, event).length > 0) return false;
  // The code has asked whether anybody listens.
  if (
    enclosingFunction(call)
      ?.getText()
      .match(/listener(s|Count)\(/)
  )
    return false;
  const sites = resolver.valuesOf(emitter).flatMap((value): readonly ts.Node[] => {
    if (value.kind === 'external') return value.site ? [value.site] : [];
    if (value.kind !== 'instance' || heirsOf(resolver.code, value.node).length > 0) return [];
    return resolver.code
      .mentions('calls', declaredName(value.node) ?? '')
      .filter(({ expression }) => resolver.code.declarationsOf(expression).includes(value.node));
  });
  return sites.filter(ts.isNewExpression).some((site) => !new EmitterUses(resolver, [site]).mayBeHeard);
}
