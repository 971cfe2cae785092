import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { isErrand } from '../../analysis/judge/escapes/errands';
import { lastResortIn } from '../../analysis/judge/escapes/results';
import { continuesStartUp } from '../../analysis/judge/escapes/start-ups';
import { startsOf } from '../../analysis/judge/escapes/starts';
import { isRunDirectly } from '../../analysis/judge/programs/main';
import { isOutside } from '../../analysis/solve/failure';
import { indexOf } from '../../analysis/syntax/file-index';
import { dottedName, finalName, isExit } from '../../analysis/syntax/names';
import {
  argumentsOf,
  enclosingFunction,
  findAll,
  insideOf,
  isFunctionNode,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { SERVICE_PACKAGES } from '../../hosts/platforms';
import type { FixContext } from '../text/fix';
import { styleOf } from '../text/style';
import { callsAmong, callsSkippedBelow, type Scene } from './scene';

/** What a failure must still do to the process: end it now, or make it exit with a failure when its work is done. */
export type Ending = 'now' | 'later';

export const ENDINGS: Record<Ending, string> = { now: 'process.exit(1);', later: 'process.exitCode = 1;' };

/** A program that does its work and ends. */
function runsToAnEnd(
  { code, packages, programs }: Analysis,
  main: ts.SourceFile,
  source: ts.SourceFile,
): boolean {
  const manifest = packages.ownerOf(main.fileName);
  const files = programs.filesOf(main);
  const serves =
    code.mentions('calls', 'listen').some((call) => files.has(call.getSourceFile())) ||
    [...files].some((file) => code.specifiersIn(file).some((each) => SERVICE_PACKAGES.test(each)));
  const ticksForEver = (indexOf(main).calls.get('setInterval') ?? []).some(
    ({ parent }) => ts.isExpressionStatement(parent) && ts.isSourceFile(parent.parent),
  );
  const isEndless =
    ticksForEver && code.mentions('calls', 'exit').every((call) => !files.has(call.getSourceFile()));
  return (
    !serves && !isEndless && isRunDirectly(main, manifest) && (main === source || !manifest?.hasLibraryEntry)
  );
}

/** An `exit(0)`, or any code that is worked out, could wipe a failing exit code out. */
function setsOwnExitCode({ code, programs }: Analysis, mains: readonly ts.SourceFile[]): boolean {
  const codes = [
    ...code
      .mentions('calls', 'exit')
      .filter(isExit)
      .flatMap((call) => argumentsOf(call)),
    ...code.mentions('assignments', 'exitCode').map(({ right }) => right),
  ];
  return codes.some(
    (each) =>
      !/^[1-9]\d*$/.test(each.getText()) &&
      mains.some((main) => programs.filesOf(main).has(each.getSourceFile())),
  );
}

/** A child process that takes one message, or hangs up after it, tells its parent the outcome by its exit code. */
function isChildsOnlyJob({ entries }: Analysis, region: ts.Node): boolean {
  return entries.around(insideOf(region)).some(({ event, call, handler }) => {
    const listens = call && event === 'message' ? dottedName(call.expression) : undefined;
    const hangsUp = ({ expression }: ts.CallExpression): boolean =>
      dottedName(expression) === 'process.disconnect';
    return (
      listens === 'process.once' ||
      (listens === 'process.on' && findAll(handler.node, ts.isCallExpression).some(hangsUp))
    );
  });
}

/** A file that nothing imports is run as a command, if it works through its standard input or exits when it is done. */
function isLoneCommand({ entries, programs }: Analysis, region: ts.Node): boolean {
  const source = region.getSourceFile();
  if (programs.isImported(source) || programs.loading(source).length > 0) return false;
  const { calls } = indexOf(source);
  const isDone = (call: Invocation): boolean =>
    isExit(call) &&
    /^0?$/.test(argumentsOf(call)[0]?.getText() ?? '') &&
    entries.around(call).every(({ host }) => !host.phase);
  return (
    entries
      .around(insideOf(region))
      .some(({ receiver }) => receiver && dottedName(receiver) === 'process.stdin') ||
    (!calls.has('listen') && (calls.get('exit') ?? []).some(isDone))
  );
}

export function endingFor({ analysis, mishaps }: FixContext, scene: Scene): Ending | undefined {
  const { place, region, skipped } = scene;
  const { programs, entries } = analysis;
  const source = place.getSourceFile();
  if (scene.resumes || programs.runtimeOf(source) !== 'node' || programs.platformOf(source)) return undefined;
  if (!isFunctionNode(region) && mishaps.some((each) => isErrand(analysis, region, each))) return undefined;
  const isInMain =
    !isFunctionNode(region) && !enclosingFunction(region) && entries.mainOf(source) !== undefined;
  const skipsExit = [...callsAmong(skipped), ...callsSkippedBelow(scene)].some(
    (call) =>
      isExit(call) &&
      !ts.findAncestor(call, (each) => (ts.isFunctionLike(each) ? 'quit' : ts.isIfStatement(each))),
  );
  // Node sends this event again for as long as its listener starts more work.
  const isBeforeExit = entries.around(insideOf(region)).some(({ event }) => event === 'beforeExit');
  if (skipsExit || isBeforeExit) return 'now';
  const skipsServing = callsAmong(skipped).some(({ expression }) => finalName(expression) === 'listen');
  if (
    lastResortIn(analysis, source, 'node', 'rejection') !== 'ends-process' &&
    mishaps.every(({ result }) => result !== 'ends-process' && result !== 'dies-loudly')
  )
    return undefined;
  const isOneOff = isFunctionNode(region) && entries.ofFunction(region).some(({ host }) => host.phase);
  if (
    isInMain ||
    isOneOff ||
    continuesStartUp(analysis, region) ||
    mishaps.some(({ result }) => result === 'dies-loudly' || result === 'stack-trace')
  )
    return 'now';
  const mains = programs.loading(source);
  const { starts } = startsOf(analysis, insideOf(region));
  const isStartUp =
    starts.length > 0 &&
    starts.every(({ by, isOnStack, isRepeated }) => by === 'start-up' && isOnStack && !isRepeated);
  const isOnce = entries.around(insideOf(region)).every(({ host }) => !host.serves);
  // A failure that needs a mistake has no result of its own to say that it belongs to the start-up.
  if ((skipsServing && isOnce) || (isStartUp && !mishaps.some(isOutside))) return 'now';
  // The start-up that registers a command is not what runs it.
  const callers = starts.filter(({ by, isOnStack }) => isOnStack || by !== 'start-up');
  const isCommand =
    isChildsOnlyJob(analysis, region) ||
    isLoneCommand(analysis, region) ||
    (mains.length > 0 && mains.every((main) => runsToAnEnd(analysis, main, source))) ||
    (callers.length > 0 &&
      callers.every(({ by, isRepeated }) => typeof by !== 'string' && by.host.phase && !isRepeated));
  return isCommand
    ? setsOwnExitCode(analysis, mains.length > 0 ? mains : [source])
      ? 'now'
      : 'later'
    : undefined;
}

/** Whether `process` means Node's at this place, for the compiler too. */
export function canReachProcess({ code }: Analysis, place: ts.Node): boolean {
  const source = place.getSourceFile();
  const declaration = code.checker.resolveName('process', place, ts.SymbolFlags.Value, false)
    ?.declarations?.[0];
  const isShadowed =
    declaration?.getSourceFile() === source &&
    !ts.isIdentifier(declaration) &&
    !/['"](node:)?process['"]/.test(declaration.parent.getText());
  const isUndeclared =
    !declaration && styleOf(source).isTypeScript && !/\bprocess\.|['"]node:/.test(source.text);
  return !isShadowed && !isUndeclared;
}
