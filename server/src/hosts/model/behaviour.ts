import type { ApiPattern } from './host';

/** Arguments with which a throwing API plainly cannot fail. */
export type SafeArguments =
  /** The first argument is a constant. */
  | 'constant'
  | 'json'
  | 'url'
  /** The first argument is not read from a form, a query or a message. */
  | 'address'
  /** The same, or it is an object of options. */
  | 'target'
  | 'header'
  | 'options'
  | 'plain-data'
  | 'own-process'
  | 'pattern'
  | 'integer'
  /** The count is no difference or parsed number, or was compared first. */
  | 'count'
  /** The value's type holds no bigint. */
  | 'no-bigint'
  | 'no-signal'
  | 'encoded'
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

/** What a call into a library does, as far as errors go. */
export interface Behaviour {
  api: ApiPattern[];
  /** Why it throws, worded to follow its name: "throws on bad input". */
  throws?: string;
  /** Why its promise rejects; false if it never does. */
  rejects?: string | false;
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
  /** It states something that the code believes, and is not expected to fail. */
  assertion?: boolean;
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
