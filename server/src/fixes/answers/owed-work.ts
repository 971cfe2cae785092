import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Response } from './responses';
import { indexOf } from '../../analysis/syntax/file-index';
import { shorten } from '../../analysis/syntax/names';
import {
  argumentsOf,
  receiverOf,
  findAll,
  findInFile,
  insideOf,
  isAssignment,
  isFunctionNode,
  targetOf,
  unwrap,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { WORKER_HOST } from '../../hosts';
import { PIECE_EVENTS } from '../../hosts/apis/answers';
import { isSurelyPromise } from './sure-values';
import type { FixContext } from '../text/fix';
import type { Lines } from '../text/style';
import { effectsAround, effectsOf, type Effect } from './effects';
import { isSettling, type Scene } from './scene';
import { doubtAboutClaims, doubtAboutTransaction, isCallForWork } from './promised-work';

// A crash wipes out half-done work, and tells whoever waits. After a catch, the process lives on with both.

const COMPLETED_BY: Partial<Record<Effect['kind'], Effect['kind'][]>> = {
  sets: ['sets', 'empties'],
  empties: ['sets', 'fills'],
};

/** A function that is called on both sides does a whole job each time, unless it is told what to set. */
function isRepeated(earlier: Effect, later: Effect): boolean {
  const { origin } = earlier;
  const unit = unitAround(origin);
  const value = isAssignment(origin) ? origin.right.getText() : undefined;
  return (
    origin === later.origin &&
    !(isFunctionNode(unit) && unit.parameters.some(({ name }) => name.getText() === value))
  );
}

/** A state that another function also enters, such as "playing", can be reached again after a failure. */
function isEnteredElsewhere({ origin }: Effect): boolean {
  const isState =
    isAssignment(origin) &&
    (ts.isStringLiteralLike(origin.right) || ts.isPropertyAccessExpression(origin.right));
  return (
    isState &&
    findInFile(origin.getSourceFile(), isAssignment).some((each) => {
      const unit = unitAround(each);
      return (
        each.getText() === origin.getText() &&
        unit !== unitAround(origin) &&
        isFunctionNode(unit) &&
        !ts.isConstructorDeclaration(unit)
      );
    })
  );
}

/** A change that later code would have completed or taken back. Two additions to one list are each whole. */
function halfDone(done: readonly Effect[], skipped: readonly Effect[]): Effect | undefined {
  const isBegunBy = (earlier: Effect, later: Effect): boolean =>
    earlier.subject === later.subject &&
    COMPLETED_BY[earlier.kind]?.includes(later.kind) === true &&
    !isRepeated(earlier, later);
  return skipped.find(
    (later) =>
      done.some((earlier) => isBegunBy(earlier, later)) &&
      !isEnteredElsewhere(later) &&
      !isCallForWork(later),
  );
}

/** `queue = queue.then(step)`, with nothing in the chain to take a rejection. */
function isChainedOn(node: ts.Node): boolean {
  const link = isAssignment(node) ? unwrap(node.right) : undefined;
  return (
    link !== undefined &&
    isAssignment(node) &&
    ts.isCallExpression(link) &&
    link.arguments.length === 1 &&
    link.expression.getText().replace(/\s/g, '') === `${node.left.getText()}.then`
  );
}

/** The `cache` of a `cache.set(key, load())` in the function at a point, if nothing in its file takes an entry out. */
function cacheOf(analysis: Analysis, point: ts.Node): ts.Node | undefined {
  const { calls } = indexOf(point.getSourceFile());
  const isEmptied = (cache: ts.Node): boolean =>
    (calls.get('delete') ?? []).some((each) => receiverOf(each)?.getText() === cache.getText());
  return (calls.get('set') ?? [])
    .filter((call) => unitAround(call) === unitAround(point) && effectsOf(analysis, [call]).length > 0)
    .filter((call) =>
      argumentsOf(call)
        .slice(1)
        .some((value) => isSurelyPromise(analysis, value)),
    )
    .flatMap((call) => receiverOf(call) ?? [])
    .find((cache) => !isEmptied(cache));
}

/** `opening ??= open()`, or a chain of steps: each later caller gets the same rejection. */
function keeperOf(analysis: Analysis, point: ts.Node): ts.Node | undefined {
  const keeping =
    ts.findAncestor(point, isChainedOn) ??
    ts.findAncestor(point, (each) =>
      ts.isAwaitExpression(each) || ts.isStatement(each) || ts.isFunctionLike(each)
        ? 'quit'
        : isAssignment(each),
    );
  if (!keeping || !isAssignment(keeping) || !isSurelyPromise(analysis, keeping.right)) return undefined;
  const isReset = findAll(unitAround(keeping), isAssignment).some(
    (each) => each !== keeping && each.left.getText() === keeping.left.getText(),
  );
  return !isReset && effectsOf(analysis, [keeping]).length > 0 ? keeping.left : undefined;
}

/** Whether somebody would miss an event or a write that the code at a place leaves out. */
function isCountedOn({ entries }: Analysis, { kind }: Effect, { place, isBadInput }: Scene): boolean {
  const [entry] = entries.around(insideOf(place));
  if (kind === 'writes')
    return PIECE_EVENTS.test(entry?.event ?? '') || entry?.host.name === WORKER_HOST.name;
  // A listener only passes on what it was sent, so the program's other listeners lose no more than that message.
  const isRelay = /^(on)?message$/.test(entry?.event ?? '');
  // To whoever waits for a message, one that cannot be read is one that never came.
  return kind === 'wakes' ? !(isRelay && isBadInput) : kind === 'signals' && !isRelay;
}

function labelOf({ node }: Effect): string {
  return shorten((ts.isCallExpression(node) ? node.expression : node).getText());
}

function doubtAboutLeftovers(done: readonly Effect[], skipped: readonly Effect[]): string | undefined {
  const change = halfDone(done, skipped);
  if (change)
    return `a failure skips ${labelOf(change)}, and the program would go on with that change half made`;
  const release = skipped.find(({ kind }) => kind === 'lets go');
  return release && `a failure skips ${labelOf(release)}, and what that ends would stay as it is for ever`;
}

/** What a new `return` at this place would leave half done. */
export function doubtAboutLeaving(analysis: Analysis, place: ts.Node): string | undefined {
  const { done, skipped } = effectsAround(analysis, place);
  return doubtAboutLeftovers(done, skipped) ?? doubtAboutTransaction(place);
}

/** What a failure would leave half done or unsaid, where today it ends the process or the thread. */
export function doubtAboutOwedWork(
  { analysis, mishaps }: FixContext,
  scene: Scene,
  { answers }: Response,
  lines: Lines,
): string | undefined {
  const { place, region, points, below, resumes } = scene;
  const isThread = analysis.programs.platformOf(place.getSourceFile())?.thread !== undefined;
  if (!isThread && !mishaps.some(({ result }) => result === 'ends-process')) return undefined;
  // The code after a dropped promise, or after one round of a job, runs whatever becomes of that.
  const own = isFunctionNode(region) && !resumes ? points : [];
  const isOwed = ({ node }: Effect): boolean =>
    !lines.some((line) => line.startsWith((targetOf(node) ?? node).getText()));
  // The code after a call of `reject` still runs.
  for (const point of [...own, ...below].filter((each) => !isSettling(analysis.code, each))) {
    const { done, skipped: all } = effectsAround(analysis, point);
    const skipped = all.filter(isOwed);
    const leftover =
      doubtAboutLeftovers(done, skipped) ??
      doubtAboutTransaction(point) ??
      doubtAboutClaims(done.filter(isOwed), skipped);
    if (leftover) return leftover;
    const signal = answers ? undefined : skipped.find((each) => isCountedOn(analysis, each, scene));
    if (signal) return `a failure skips ${labelOf(signal)}, and whoever counts on that would not hear`;
  }
  const keeper = below.map((point) => keeperOf(analysis, point) ?? cacheOf(analysis, point)).find(Boolean);
  return (
    keeper && `${shorten(keeper.getText())} keeps the rejected promise, so each later call would fail too`
  );
}
