import type { Behaviour, Trigger } from '../../hosts/model/behaviour';
import type { Point, Site, UnitId } from '../summarise/summary';
import type { Test } from './history';
import type { Value } from './values';

export interface Place {
  unit: UnitId;
  site: Site;
}

export interface Cause extends Place {
  /** "$ throws on bad input", where `$` is the call, the value or the error at the site. */
  reason: string;
  /** What the project's own code throws. */
  thrown?: Value;
  /** For a library's error, the classes that it is known to belong to. */
  classes?: readonly string[];
  /** Nothing is known of the code there, not even that it gives a promise. */
  isUnseen?: boolean;
  /** It happens only once something else has failed, and has that failure's trigger. */
  followsFailure?: boolean;
  /** The same, in a helper that the catch gives its error to. */
  isOfGivenError?: boolean;
  /** The site reads from a missing value, and `$` is that value. */
  isRead?: boolean;
  /** The value is missing in the ordinary course of this code, which so needs a way to go on without it. */
  needsDefault?: boolean;
  /** The value has gone with its window or its connection, and what needs it can be skipped. */
  isCleared?: boolean;
  /** Another message of the same peer has yet to set the value. */
  isUnset?: boolean;
  /** The site answers a request that has had its answer. */
  isSecondAnswer?: boolean;
  /** The API is there to refuse bad data, so its failure is an answer and no accident. */
  isVerdict?: boolean;
  /** The request before it fails far more often. */
  isSeldom?: boolean;
  /** The API is for work that nobody waits for, such as playing a sound. */
  isOptional?: boolean;
}

/** A call of one of the project's units or, without `into`, the use of a promise that a variable holds. */
export interface Step extends Place {
  into?: UnitId;
}

export interface Path {
  step: Step;
  rest?: Path;
}

/** What the trigger depends on, for as long as callers may still decide it. */
export type Doubt = {
  /** The units whose arguments can change the answer. */
  openUnits?: ReadonlySet<string>;
} &
  /** A throw under a test of these values. With none, the test is in a caller. Or a text that `needsPattern` in it. */
  (
    | { kind: 'condition'; operands: Value[]; needsPattern?: boolean }
    /** A lookup by one of these keys. A table is doubted if other code deletes from it, and asks before it reads. A row may be gone whatever its key. */
    | { kind: 'key'; operands: Value[]; doubtedTable?: string; isOfOwnTable?: boolean; isOfRow?: boolean }
    | { kind: 'call'; call: Value; behaviour: Behaviour }
  );

export interface Assessment {
  trigger: Trigger;
  /** The operand's origin is lost, and the operation has decided. */
  isPresumed?: boolean;
  /** It is no failure, unless a caller turns out to give it outside data. */
  isDormant?: boolean;
  doubt?: Doubt;
}

/** One way in which a unit can fail. */
export interface Failure extends Assessment {
  cause: Cause;
  path?: Path;
  /** The number of steps in the path. */
  length: number;
  /** Where it passes through the outermost unit. */
  at: Point;
  /** What must hold on its way, and depends on parameters. */
  conditions: readonly Test[];
  /** The outermost callback on its way that is an entry point of its own. */
  continuation?: UnitId;
  /** It breaks off a loop that was meant to go on. */
  endsLoop?: boolean;
}

/** All failures are made here with one shape, which keeps the code that copies and sorts them fast. */
export function failureOf(
  { cause, path, length, at, conditions, continuation, endsLoop }: Omit<Failure, keyof Assessment>,
  { trigger, isPresumed, isDormant, doubt }: Assessment,
): Failure {
  return {
    trigger,
    isPresumed,
    isDormant,
    doubt,
    cause,
    path,
    length,
    at,
    conditions,
    continuation,
    endsLoop,
  };
}

export function isOutside({ trigger }: Pick<Assessment, 'trigger'>): boolean {
  return trigger === 'input' || trigger === 'environment';
}

export function stepsOf({ path }: Failure): Step[] {
  const steps: Step[] = [];
  for (let link = path; link; link = link.rest) steps.push(link.step);
  return steps;
}

/** How many failures of each kind a unit passes on. The likeliest are kept. */
const KEPT = { outside: 16, open: 8, bug: 3, dormant: 4, unknown: 2, unseen: 1, continuation: 40 };

function kindOf(failure: Failure): keyof typeof KEPT {
  if (failure.cause.isUnseen) return 'unseen';
  if (failure.isDormant) return 'dormant';
  if (failure.continuation && failure.trigger !== 'unknown') return 'continuation';
  if (isOutside(failure)) return 'outside';
  return failure.trigger === 'unknown' ? 'unknown' : failure.doubt ? 'open' : 'bug';
}

/** What has answered at all seldom answers in the wrong form. */
function isFaultOfReply({ cause, trigger }: Failure): boolean {
  return cause.isSeldom === true || (cause.isVerdict === true && trigger === 'environment');
}

function rankOf(failure: Failure): number {
  if (isOutside(failure))
    return (
      Number(failure.isPresumed === true || isFaultOfReply(failure)) +
      2 * Number(failure.cause.isOptional === true)
    );
  return failure.isDormant ? 7 : failure.trigger === 'bug' ? 4 : failure.cause.isUnseen ? 6 : 5;
}

/** Each distinct cause once, the likeliest first. Among equals: the nearest, then what a stranger can set off at will. */
export function likeliest(failures: readonly Failure[]): Failure[] {
  if (failures.length < 2) return [...failures];
  const counts = new Map<string, number>();
  const seen = new Map<Cause, unknown[]>();
  return failures
    .toSorted(
      (a, b) =>
        rankOf(a) - rankOf(b) ||
        a.length - b.length ||
        Number(b.trigger === 'input') - Number(a.trigger === 'input'),
    )
    .filter((failure) => {
      const kind = kindOf(failure);
      const count = counts.get(kind) ?? 0;
      // Two calls of one helper are two chances of being given outside data.
      const way =
        failure.continuation ??
        (failure.doubt && !isOutside(failure) ? failure.path?.step : failure.conditions.length > 0);
      const ways = seen.get(failure.cause) ?? [];
      if (count === KEPT[kind] || ways.includes(way)) return false;
      counts.set(kind, count + 1);
      seen.set(failure.cause, [...ways, way]);
      return true;
    });
}

/**
 * What an origin is asked for. For `content`, a field is whatever was put into it. For a `condition` it is the program's
 * own state: whether a connection is open does not depend on what came through it. `size` is as `content`, but what a
 * user types is too short to count.
 */
export type Purpose = 'content' | 'size' | 'condition';
