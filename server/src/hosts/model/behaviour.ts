import type { ApiPattern } from './host';

/** Arguments with which a throwing API plainly cannot fail. */
export type SafeArguments =
  /** The first argument is a constant. */
  | 'constant'
  | 'json'
  | 'url'
  /** Each piece of the first argument is fixed, a number, or encoded. */
  | 'address'
  /** The same, or it is an object of options. */
  | 'target'
  | 'header'
  /** The same, where a value that is missing is made a text. */
  | 'header-text'
  | 'options'
  | 'plain-data'
  | 'own-process'
  | 'pattern'
  | 'integer'
  /** The count is no difference or parsed number, or was compared first. */
  | 'count'
  /** The value's type holds no bigint. */
  | 'no-bigint'
  /** A stored number, boolean or line of text is a mere setting, so only its key counts. */
  | 'small'
  | 'no-signal'
  /** Its function has not waited for anything yet. */
  | 'at-once'
  /** It is not in an interval that nothing can stop. */
  | 'short-lived'
  | 'encoded'
  /** Both arguments are hashes, and so of one length. */
  | 'digests'
  /** It goes by what its receiver's `update` was given. */
  | 'fed'
  /** Its options hold no `start` or `end` that was parsed from a text. */
  | 'range'
  | 'selector'
  /** The receiver is a date made from the clock. */
  | 'clock'
  /** The first argument is no date made from text. */
  | 'date'
  /** There is an initial value, or the array cannot be empty. */
  | 'filled'
  /** The decoder was not made with `fatal`. */
  | 'lenient'
  /** The first argument is not text, or is a valid pattern. */
  | 'search'
  /** The first argument is not a caught error's own code. */
  | 'status'
  /** The first argument is a file that ships beside the code. */
  | 'own-file';

/** What sets a failure off. */
export type Trigger = 'input' | 'environment' | 'bug' | 'unknown';

/**
 * Where a value comes from, from the inside outwards. `lost`: it cannot be traced. `stored`: the program wrote it,
 * and reads it back from a database.
 */
export const ORIGINS = ['own', 'lost', 'stored', 'environment', 'input'] as const;
export type Origin = (typeof ORIGINS)[number];

/** What a call into a library does, as far as errors go. */
export interface Behaviour {
  api: ApiPattern[];
  /** Why it throws, worded to follow its name: "throws on bad input". */
  throws?: string;
  /** Why its promise rejects; false if it never does. */
  rejects?: string | false;
  /**
   * What makes it fail. `parsing`: its operand, which is taken for another party's until it is shown to be the
   * program's own. `operand`: the same, but only where it is shown to be another party's. The default is `environment`.
   */
  trigger?: 'environment' | 'parsing' | 'operand' | 'bug';
  /** Its operand is its receiver, and not its arguments. */
  readsReceiver?: boolean;
  /** With any other operand than an outside one, it is not worth a hint. */
  isRare?: boolean;
  /** The request before it fails far more often. */
  isSeldom?: boolean;
  /** Where its result comes from. One that the environment can fail gives `environment`. */
  gives?: Origin;
  /** Nobody waits for its work, and its failure is expected. */
  optional?: boolean;
  /**
   * The row stands for a whole client, of which only some methods give a promise. A `lazy` one starts when awaited.
   * Each `acting` one gives a promise and starts at once, unless it is given a callback.
   */
  coversClient?: 'eager' | 'lazy' | 'acting';
  /** It does not fail, or reports that itself, if it or its maker has one of these options. */
  unlessOption?: Record<string, boolean | 'given'>;
  /** The classes of its error, for a catch that tests them with `instanceof`. */
  classes?: string[];
  /** Its promise is lazy, or reports its own failure: dropping it is harmless. */
  droppable?: boolean;
  safeWith?: SafeArguments;
  /** Calls that, made earlier on the same argument, show that the failure was thought of. */
  checkedBy?: string[];
  /** Given a callback, it passes the error there instead. */
  unlessCallback?: boolean;
  /** It throws only when it emits this event, and nobody listens. */
  unlessHeard?: string;
  /** It throws unless its first argument holds. */
  asserts?: boolean;
  /**
   * It runs its function arguments on the caller's stack. What they return is
   * `dropped`, `collected` into an array, `returned`, or `awaited` into its own promise.
   */
  runs?: 'dropped' | 'collected' | 'returned' | 'awaited';
  /** It returns its function argument, in effect: `as-is`, `guarded`, or `promised` from callback style. */
  wraps?: 'as-is' | 'guarded' | 'promised';
  /** Its result is something of the project's that cannot be traced. */
  opaque?: boolean;
  /** It checks its argument's shape, and either `throws` or gives a `result` that must be tested. */
  validates?: 'throws' | 'result';
  /** It takes over the promises passed to it. */
  consumes?: boolean;
}
