import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { isInterval, type Start } from '../../analysis/judge/escapes/starts';
import { startsOf } from '../../analysis/judge/escapes/starts';
import { isPlatformApi } from '../../analysis/resolve/api-names';
import { isExternal, isUntraced } from '../../analysis/resolve/value';
import { finalName, shorten } from '../../analysis/syntax/names';
import {
  enclosingFunction,
  findAll,
  findOwn,
  isAssignment,
  insideOf,
  isAsync,
  isThis,
  receiverOf,
} from '../../analysis/syntax/nodes';
import { CALLBACK_HOST, EMITTER_HOST, UNKNOWN_HOST } from '../../hosts';
import { AWAITED_CALLBACK } from '../../hosts/apis/answers';
import { ERROR_NAME } from '../../hosts/apis/language';
import { OF_A_COMMAND, SERVICE_PACKAGES } from '../../hosts/platforms';
import type { FixContext, Mishap } from '../text/fix';
import { isLastAct } from '../text/last-acts';
import { effectsAround } from './effects';
import { reconnectionIn, replacementIn } from './reconnections';
import type { Scene } from './scene';

// A catch that only logs makes a fatal failure harmless. That needs a sign that the program is meant to live on.

/** What leads to some code, but for the callbacks that only carry that work on. */
function causesOf(analysis: Analysis, region: ts.Node): Start[] {
  return startsOf(analysis, insideOf(region)).starts.filter(
    ({ by }) => typeof by === 'string' || !isCallback(by),
  );
}

function isCallback({ host }: HandlerEntry): boolean {
  return host.name === CALLBACK_HOST.name;
}

function ownThrowOf({ node, steps }: Mishap): ts.ThrowStatement | undefined {
  const statement = steps.length === 0 ? ts.findAncestor(node, ts.isStatement) : undefined;
  return statement && ts.isThrowStatement(statement) ? statement : undefined;
}

/** `throw err`, or `throw new Failure(message.error)`: its author has seen the error, and has chosen to stop. */
function throwsAnErrorOn(mishap: Mishap): boolean {
  const statement = ownThrowOf(mishap);
  return (
    statement !== undefined && findAll(statement, ts.isIdentifier).some(({ text }) => ERROR_NAME.test(text))
  );
}

function lastingChangesBefore(analysis: Analysis, point: ts.Node): ts.Node[] {
  return effectsAround(analysis, point)
    .done.filter(({ kind, node, origin }) => node === origin && (kind === 'sets' || kind === 'lets go'))
    .map(({ node }) => node);
}

/** A function that ends by throwing, if some test says so, is there to stop the program. */
function isCheckToStop(mishap: Mishap, region: ts.Node): boolean {
  const statement = ownThrowOf(mishap);
  return (
    statement !== undefined &&
    enclosingFunction(statement) === region &&
    ts.findAncestor(statement, (each) => (each === region ? 'quit' : ts.isIfStatement(each))) !== undefined &&
    isLastAct(statement)
  );
}

/** Work that is given nothing, by a function that is given nothing, sets the program up. */
function isGivenNothing(region: ts.Node): boolean {
  return (
    ts.isCallExpression(region) &&
    region.arguments.length === 0 &&
    enclosingFunction(region)?.parameters.length === 0
  );
}

/** `this.init()` in a constructor, or `bot = new Bot(); bot.start()`: with a catch, the object would be there and never be ready. */
function setsUpItsObject(region: ts.Node): boolean {
  const owner = ts.isCallExpression(region) ? receiverOf(region) : undefined;
  const fn = enclosingFunction(region);
  if (!owner || !fn) return false;
  const makesIt = ({ left, right, parent }: ts.BinaryExpression): boolean =>
    ts.isNewExpression(right) &&
    left.getText() === owner.getText() &&
    parent.parent === region.parent.parent &&
    parent.end <= region.pos;
  return isThis(owner) ? ts.isConstructorDeclaration(fn) : findOwn(fn.body, isAssignment).some(makesIt);
}

/** `callback(result)` runs all that a function's caller has left to do. */
function callsBack(point: ts.Node): boolean {
  return ts.isCallExpression(point) && AWAITED_CALLBACK.test(point.expression.getText());
}

/** A listener in a plug-in throws to the tool that emits the event, and that tool may count on it to fail its run. */
function isOfPlugIn(analysis: Analysis, region: ts.Node): boolean {
  const { entries, packages, programs, resolver } = analysis;
  const source = region.getSourceFile();
  const dependencies = Object.keys(packages.ownerOf(source.fileName)?.dependencies ?? {});
  const isOfTool = ({ host, receiver }: HandlerEntry): boolean => {
    const owners = receiver && host === EMITTER_HOST ? resolver.valuesOf(receiver) : [];
    return (
      owners.length > 0 &&
      owners.every(
        (each) =>
          isExternal(each) &&
          !isUntraced(each) &&
          !isPlatformApi(each) &&
          !resolver.behaviours.find(each.names),
      )
    );
  };
  return (
    !isAsync(region) &&
    entries.ofFunction(region).some(isOfTool) &&
    programs.loading(source).length === 0 &&
    !dependencies.some((each) => SERVICE_PACKAGES.test(each))
  );
}

/** The project has an `on` of its own, and this may be it. A queue of jobs, say, tries a job again that throws. */
function mayBeOfOwnQueue({ code, entries, resolver }: Analysis, region: ts.Node): boolean {
  return entries
    .ofFunction(region)
    .some(
      ({ host, call }) =>
        host === EMITTER_HOST &&
        call !== undefined &&
        code.count('methods', finalName(call.expression) ?? '') > 0 &&
        resolver.valuesOf(call.expression).every(isUntraced),
    );
}

/** A command may load a file by a computed name, so that no program is seen to load it. */
export function mayBeOfCommand({ packages, programs }: Analysis, source: ts.SourceFile): boolean {
  const hasCommand = (packages.ownerOf(source.fileName)?.bins.length ?? 0) > 0;
  return (
    OF_A_COMMAND.test(packages.pathInRepository(source.fileName)) ||
    (hasCommand && !programs.isImported(source))
  );
}

export function doubtAboutLivingOn({ analysis, mishaps }: FixContext, scene: Scene): string | undefined {
  const { region, isNarrow, resumes } = scene;
  if (resumes || !mishaps.some(({ result }) => result === 'ends-process')) return undefined;
  if (isOfPlugIn(analysis, region))
    return 'the package that emits this event would go on as if the listener had worked';
  if (mayBeOfOwnQueue(analysis, region))
    return "this may be the project's own kind of emitter, which may count on hearing of a failure";
  if (setsUpItsObject(region))
    return 'this call sets its object up, and the object would live on without that';
  if (scene.points.some(callsBack))
    return 'what fails is the work that its caller goes on with, and only that caller knows what it means';
  const reconnection =
    reconnectionIn(analysis, region) ??
    (mishaps.some(({ failure }) => failure) ? replacementIn(analysis, scene) : undefined);
  if (reconnection) return `if ${shorten(reconnection.getText())} fails, nothing would connect again`;
  const causes = causesOf(analysis, region);
  const isDeliberate = mishaps.some(throwsAnErrorOn) && mishaps.every(ownThrowOf);
  if (
    analysis.entries.ofFunction(region).some(isInterval) &&
    mishaps.some((each) => isCheckToStop(each, region))
  )
    return 'this timer only checks something, and throws on purpose to stop the program';
  const [change] = isDeliberate ? mishaps.flatMap(({ node }) => lastingChangesBefore(analysis, node)) : [];
  if (change)
    return `this code throws on purpose after ${shorten(change.getText())}, and the program would go on in that state`;
  const isOnce = ({ by }: Start): boolean =>
    by === 'start-up' || (by !== 'unseen' && by.host.phase === 'command');
  const recurs = ({ by, isRepeated }: Start): boolean =>
    isRepeated ||
    (typeof by !== 'string' && by.host.name !== UNKNOWN_HOST.name && by.host.phase !== 'command');
  if (causes.some(recurs))
    return isDeliberate && !isNarrow
      ? 'this code throws on purpose, and a try round it would only catch that throw'
      : undefined;
  if ((causes.length > 0 && causes.every(isOnce)) || isGivenNothing(region))
    return 'this seems to be a step of the start-up, and the program would live on without it';
  if (isDeliberate || (mishaps.some(ownThrowOf) && analysis.entries.ofFunction(region).some(isCallback)))
    return 'the callback throws on purpose, and nothing shows that the program can go on without its work';
  return mayBeOfCommand(analysis, region.getSourceFile())
    ? 'this seems to be part of a command, which would then exit as if all were well'
    : undefined;
}
