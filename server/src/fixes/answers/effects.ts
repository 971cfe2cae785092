import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { runsAfterFailure } from '../../analysis/judge/escapes/interface-state';
import { addsListener, chainStart, dottedName, finalName, isExecutor } from '../../analysis/syntax/names';
import {
  argumentsOf,
  callTaking,
  contains,
  findOwn,
  isAssignment,
  isFunctionNode,
  isThis,
  literalText,
  receiverOf,
  targetOf,
  unwrap,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { EMPTIES, FILLS, LETS_GO, WRITES_ONWARD } from '../../hosts/apis/answers';
import { SETS_TIMER } from '../../hosts/apis/language';
import { EMIT } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { isAnyLogCall } from '../reporting/log-calls';
import { isInEarlyExit, isInOtherBranch } from './branches';
import { takesErrorFirst } from './error-callbacks';
import { declarationOf } from './scene';
import { subjectOf } from './waiters';

/** What a piece of code does that lasts, or that other code notices. */
export interface Effect {
  /** An event _signals_ to lasting listeners, and _wakes_ one that waits for just this. */
  kind: 'fills' | 'empties' | 'sets' | 'signals' | 'wakes' | 'lets go' | 'writes';
  /** Where it stands, or the call that leads to it. */
  node: ts.Node;
  /** Where it stands, in whichever function. */
  origin: ts.Node;
  /** The same for all effects on one variable or member. */
  subject: string;
}

const MAX_CALL_DEPTH = 2;

/** `this.rows` in `this.rows[id]`, if that outlives the call that changes it. */
function sharedSubjectOf({ code }: Analysis, target: ts.Expression): string | undefined {
  let holder = unwrap(target);
  while (ts.isElementAccessExpression(holder)) holder = holder.expression;
  const declaration = declarationOf(code, holder);
  const isShared = declaration
    ? !contains(unitAround(target), declaration) || ts.isSourceFile(unitAround(target))
    : isThis(chainStart(holder));
  const name = dottedName(holder);
  return isShared && name ? `${target.getSourceFile().fileName} ${name}` : undefined;
}

/** What an event does that the program's own listeners get, and no peer. */
function kindOfEvent({ code, resolver }: Analysis, call: ts.CallExpression): 'signals' | 'wakes' | undefined {
  const event = literalText(call.arguments[0]);
  if (finalName(call.expression) !== 'emit' || event === 'error') return undefined;
  if (!matchesAny(EMIT, resolver.apiNamesOf(call.expression))) return undefined;
  const isForIt = (each: Invocation): boolean =>
    argumentsOf(each).some((given) => literalText(given) === event);
  if (event === undefined || code.mentions('calls', 'once').some(isForIt)) return 'wakes';
  const listeners = code.mentions('listeners', event);
  const isInPromise = (node: ts.Node): boolean =>
    ts.findAncestor(node, (each) => isFunctionNode(each) && isExecutor(each)) !== undefined;
  return listeners.some(isInPromise) ? 'wakes' : listeners.length > 0 ? 'signals' : undefined;
}

/** `if (!sorted) sorted = sort(rows)` keeps a result, and is whole by itself. */
function isMadeOnDemand(node: ts.Expression): boolean {
  if (
    !isAssignment(node) ||
    ts.isLiteralExpression(node.right) ||
    /^(true|false)$/.test(node.right.getText())
  )
    return false;
  const { parent } = node.parent;
  const owner = ts.isBlock(parent) ? parent.parent : parent;
  return (
    /^(\?\?|\|\|)=$/.test(node.operatorToken.getText()) ||
    (ts.isIfStatement(owner) && owner.expression.getText().includes(node.left.getText()))
  );
}

function ownEffectOf(analysis: Analysis, node: ts.Expression): Effect | undefined {
  const on = (kind: Effect['kind'], target: ts.Expression | undefined): Effect | undefined => {
    const subject = target && sharedSubjectOf(analysis, target);
    return subject === undefined ? undefined : { kind, node, origin: node, subject };
  };
  if (isAssignment(node) && /^(\[\]|\{\})$/.test(node.right.getText())) return on('empties', node.left);
  if (!ts.isCallExpression(node)) return on(isMadeOnDemand(node) ? 'fills' : 'sets', targetOf(node));
  const name = finalName(node.expression) ?? '';
  if (FILLS.test(name)) return on('fills', receiverOf(node));
  if (EMPTIES.test(name)) return on('empties', receiverOf(node));
  const kind = LETS_GO.test(name)
    ? 'lets go'
    : WRITES_ONWARD.test(name)
      ? 'writes'
      : kindOfEvent(analysis, node);
  return kind ? { kind, node, origin: node, subject: subjectOf(node).getText() } : undefined;
}

/** The effects of these expressions, and of the project's functions that they call. */
export function effectsOf(analysis: Analysis, nodes: readonly ts.Expression[], depth: number = 0): Effect[] {
  return nodes.flatMap((node) => {
    const own = ownEffectOf(analysis, node);
    if (own || depth === MAX_CALL_DEPTH || !ts.isCallExpression(node) || isAnyLogCall(node)) return own ?? [];
    const inside = analysis.resolver
      .functionsOf(node.expression)
      .flatMap(({ node: fn }) =>
        findOwn(fn.body, ts.isExpression).filter((each) => !runsAfterFailure(each, fn)),
      );
    const setsTimer = inside.some(
      (each) => ts.isCallExpression(each) && SETS_TIMER.test(finalName(each.expression) ?? ''),
    );
    // What a helper starts again, or a helper's helper stops, is that helper's own affair.
    const isNoticed = (effect: Effect): boolean =>
      effect.kind !== 'lets go' || (effect.origin === effect.node && !setsTimer);
    return effectsOf(analysis, inside, depth + 1)
      .filter(isNoticed)
      .map((effect) => ({ ...effect, node }));
  });
}

/** What has run when some work fails at a point, and what its function then leaves out. */
export function expressionsAround(point: ts.Node): { before: ts.Expression[]; after: ts.Expression[] } {
  const unit = unitAround(point);
  const all = findOwn(isFunctionNode(unit) ? unit.body : unit, ts.isExpression).filter(
    (each) => !runsAfterFailure(each, unit) && !isInOtherBranch(each, point),
  );
  // An error-first callback carries on the work of the function that sets it going.
  const taker = isFunctionNode(unit) && takesErrorFirst(unit) ? callTaking(unit) : undefined;
  const isCarriedOn = taker && isFunctionNode(unitAround(taker)) && !addsListener(taker);
  return {
    before: [
      ...(isCarriedOn ? expressionsAround(taker).before : []),
      ...all.filter(({ end }) => end <= point.pos),
    ],
    after: all.filter(
      (each) => each.end >= point.end && !contains(point, each) && !isInEarlyExit(each, point),
    ),
  };
}

export function effectsAround(analysis: Analysis, point: ts.Node): { done: Effect[]; skipped: Effect[] } {
  const { before, after } = expressionsAround(point);
  return { done: effectsOf(analysis, before), skipped: effectsOf(analysis, after) };
}
