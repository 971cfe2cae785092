import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { UnheardEmitter } from '../../analysis/judge/escapes/error-events';
import { addsListener, dottedName, finalName, isExecutor } from '../../analysis/syntax/names';
import {
  enclosingFunction,
  findAll,
  isAssignment,
  isFunctionNode,
  isInlineFunction,
  isInvocation,
  receiverOf,
  targetOf,
  withWrappers,
  type FunctionNode,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { CARRIES_A_WHOLE, CLOSE_EVENTS } from '../../hosts/apis/answers';
import type { ErrorEmitter } from '../../hosts/error-emitters';
import { asCallback, catchingFor, withCatch, type Catching } from '../answers/catching';
import { ENDINGS } from '../answers/endings';
import { takesErrorFirst } from '../answers/error-callbacks';
import { mayBeOfCommand } from '../answers/fatal-failures';
import { declarationOf, sceneOf } from '../answers/scene';
import { endListenersOf } from '../answers/sequels';
import { isAnyLogCall } from '../reporting/log-calls';
import { placeName } from '../reporting/place-names';
import { insertAfter, insertFirst, isInStatementList } from '../text/blocks';
import { nextLinkOf } from '../text/chains';
import { insert, type Edit, type FixContext, type Mending } from '../text/fix';
import { quoted, render, styleOf, type Lines } from '../text/style';
import { rejectWaiter } from './reject-waiter';

/** To resolve a promise that has been rejected does nothing, and a log does no harm. */
function onlySettles({ code }: Analysis, { body }: FunctionNode): boolean {
  const settles = ({ expression }: ts.CallExpression): boolean => {
    const owner = ts.isIdentifier(expression) ? declarationOf(code, expression)?.parent : undefined;
    return owner !== undefined && isExecutor(owner);
  };
  return findAll(body, ts.isCallExpression)
    .filter(
      ({ parent }) =>
        parent === body.parent || ts.isExpressionStatement(parent) || ts.isAwaitExpression(parent),
    )
    .every((call) => settles(call) || isAnyLogCall(call));
}

/** Where each branch of an `if` ends by making the emitter, one listener after the `if` serves all. */
function choiceOf(statement: ts.Node, name: string): ts.Node {
  const makes = (branch: ts.Statement | undefined): boolean =>
    branch !== undefined &&
    (ts.isBlock(branch)
      ? makes(branch.statements.at(-1))
      : ts.isExpressionStatement(branch) && targetOf(branch.expression)?.getText() === name);
  const choice = statement.parent.parent;
  return choice &&
    ts.isIfStatement(choice) &&
    isInStatementList(choice) &&
    makes(choice.thenStatement) &&
    makes(choice.elseStatement)
    ? choice
    : statement;
}

/** `client.query(sql, (err, rows) => …)`: a lost connection goes to that callback as well as to the listener. */
function hasErrorCallbacks(name: ts.Node): boolean {
  return findAll(unitAround(name), ts.isCallExpression)
    .filter((call) => receiverOf(call)?.getText() === name.getText() && !addsListener(call))
    .flatMap((call) => call.arguments.filter(isInlineFunction))
    .some(takesErrorFirst);
}

/** A listener stops the crash. It must also not leave the program without a thing that it goes on counting on. */
function doubtAbout(
  { analysis }: FixContext,
  { node, kind, member }: UnheardEmitter,
  { answers, endsProcess, lines }: Catching,
): string | undefined {
  const { parent } = withWrappers(node);
  const name = ts.isVariableDeclaration(parent) ? parent.name : isAssignment(parent) ? parent.left : node;
  // After an 'error' comes 'close', though not 'end'.
  const isClosed = endListenersOf(analysis, name, CLOSE_EVENTS).length > 0;
  if (answers === 'caller' && isClosed)
    return `the listener for this ${kind.noun}'s end would answer a second time`;
  if (answers === 'caller' && hasErrorCallbacks(name))
    return `this ${kind.noun}'s callbacks get the same failure, so it would be answered twice`;
  if (kind.isWrittenTo && answers === 'caller')
    return `the code that writes to this ${kind.noun} would go on, and answer as if all were saved`;
  const doesMore = endListenersOf(analysis, name, CLOSE_EVENTS).some((fn) => !onlySettles(analysis, fn));
  if ((answers ? doesMore : isClosed) && !endsProcess && CARRIES_A_WHOLE.test(kind.noun))
    return `the listener for this ${kind.noun}'s end would take what is left of the data for all of it`;
  // A child process that cannot be started has no 'exit'.
  const hearsOfIt = endListenersOf(analysis, name, /^close$/).length > 0;
  const failsRun = answers !== undefined || endsProcess === true || lines.includes(ENDINGS.later);
  if (
    hearsOfIt &&
    !failsRun &&
    isInvocation(node) &&
    !member &&
    mayBeOfCommand(analysis, node.getSourceFile())
  )
    return 'this seems to be part of a command, which would then exit as if all were well';
  const isSettled = answers !== undefined || endsProcess === true || hearsOfIt || kind.repeats === true;
  return isSettled || member || ts.isParameter(node)
    ? undefined
    : `the program would go on without this ${kind.noun}, and whoever uses it would not hear`;
}

export function addErrorListener(context: FixContext, emitter: UnheardEmitter): Mending | undefined {
  const { node, kind, member } = emitter;
  const rejecting = rejectWaiter(emitter, (listener) => onlySettles(context.analysis, listener));
  if (rejecting) return rejecting;
  const place = placeName(context.analysis, node);
  const region = enclosingFunction(node) ?? node.getSourceFile();
  const scene = sceneOf(context, node, region);
  // An accepted socket, a pool or a child's input fails on its own, and no answer is lost with it.
  const isApart = ts.isParameter(node) || kind.repeats === true || member !== undefined;
  const catching = catchingFor(
    context,
    isApart ? { ...scene, points: [], skipped: [], resumes: true } : { ...scene, resumes: !kind.failsAtOnce },
    place ? `${kind.noun} in ${place}` : kind.noun,
  );
  if (!catching) return undefined;
  const edit = listenerFor(emitter, catching);
  return (
    edit && { ...withCatch(catching, edit), doubt: catching.doubt ?? doubtAbout(context, emitter, catching) }
  );
}

/** `ffmpeg(file).format('mp3')` in `ffmpeg(file).format('mp3').save(target)`: the calls that only set an emitter up. */
function settingsOf(call: Invocation, kind: ErrorEmitter): Invocation {
  const next = call.parent.parent;
  if (!ts.isCallExpression(next) || receiverOf(next) !== call) return call;
  const isSetting =
    addsListener(next) || (kind.isFluent && !kind.failsIn?.test(finalName(next.expression) ?? ''));
  return isSetting ? settingsOf(next, kind) : call;
}

function listenerFor({ node, kind, member }: UnheardEmitter, catching: Catching): Edit | undefined {
  const source = node.getSourceFile();
  const style = styleOf(source);
  const listener = (target: string, end: string): Lines =>
    asCallback(source, catching, `${target}.on(${quoted(style, 'error')}, `, end, 'Error');
  if (ts.isParameter(node)) {
    const body = isFunctionNode(node.parent) ? node.parent.body : undefined;
    return body && ts.isBlock(body) ? insertFirst(body, listener(node.name.getText(), ');')) : undefined;
  }
  if (!isInvocation(node) || finalName(node.expression) === 'bind') return undefined;
  const last = settingsOf(node, kind);
  const made = withWrappers(ts.isAwaitExpression(last.parent) ? last.parent : last);
  const { parent } = made;
  if (kind.isPromised && !ts.isAwaitExpression(node.parent)) return undefined;
  const [holder, statement] = ts.isVariableDeclaration(parent)
    ? [parent.name, parent.parent.parent]
    : isAssignment(parent) && ts.isExpressionStatement(parent.parent)
      ? [parent.left, parent.parent]
      : [];
  const name = holder && ts.isExpression(holder) ? dottedName(holder) : undefined;
  if (name && statement && isInStatementList(statement))
    return insertAfter(choiceOf(statement, name), listener(member ? `${name}.${member}?` : name, ');'));
  if (!node.arguments || member || kind.isPromised) return undefined;
  const { before, indent } = nextLinkOf(last);
  return insert(source, last.end, before + render(style, listener('', ')'), indent));
}
