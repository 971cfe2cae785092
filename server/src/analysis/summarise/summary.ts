/** Names a function, a class's field initialisers or a file's top level. See `idOfUnit`. */
export type UnitId = string;
/** A position in `terms`. */
export type Ref = number;
/** A position in `events`: the last thing that has happened. `START` is before all of them. */
export type Point = number;
/** A place in the unit's code, numbered in the order of the walk. */
export type Site = number;
export type Literal = string | number | boolean | null;

export const START: Point = -1;
export const NOWHERE: Site = -1;

export type TermKind =
  /** `value`, or undefined without it. */
  | 'constant'
  /** A regular expression, in `text`. */
  | 'pattern'
  /** The one at position `value`. A rest parameter's `text` starts with dots. */
  | 'parameter'
  | 'this'
  /** A variable whose value the walk cannot know: an outer one, or one that other code changes. */
  | 'name'
  /** `of[0].text` */
  | 'member'
  /** `of[0][of[1]]`, or any item of `of[0]` */
  | 'item'
  /** `of[0](...the rest)`, where `text` is the callee's last name */
  | 'call'
  | 'new'
  /** `text` applied to `of`. Besides the language's own, there are `default`, `keys`, `...`, and `among` its `keys`. */
  | 'operator'
  /** Its `keys` go with `of`. A spread has the key `...`. */
  | 'object'
  | 'list'
  /** The unit in `text`. */
  | 'function'
  /** One of `of`, by the way that control came to the join `at`. */
  | 'either'
  /** The error of the try numbered `value`, or of the promise `of[0]`. */
  | 'caught'
  /** `of[0]`, taken on trust: cast to the type at the site `value`, destructured, or marked with `!`. */
  | 'claim'
  /** Something else, such as a JSX element. */
  | 'other';

/** Where a value comes from. */
export interface Term {
  kind: TermKind;
  text: string;
  of: readonly Ref[];
  site: Site;
  value?: Literal;
  keys?: string[];
  at?: Point;
  /** It is reached through `?.`. */
  isOptional?: true;
  /** It is a variable that one turn of a loop leaves to the next. */
  isCarried?: true;
}

/** What has happened on the way to a point. Each event follows the one `before` it. */
export type Event = { before: Point } & (
  | { kind: 'test'; term: Ref; holds: boolean }
  /** A call has returned. */
  | { kind: 'passed'; term: Ref }
  | { kind: 'wrote'; term: Ref }
  | { kind: 'waited' }
  /** A loop begins a turn. It is open if only a flag can end it. */
  | { kind: 'repeats'; isOpen: boolean }
  /** The try numbered `attempt` has failed, somewhere up to `reached`. */
  | { kind: 'caught'; attempt: number; reached: Point }
  /** Control took one of the `ways` since `before`. After a loop, the first is a whole turn over `list`. */
  | { kind: 'join'; ways: Point[]; list?: Ref }
);

/** Why a value may be null or undefined. */
export type Absence =
  | 'failed-callback'
  | 'no-match'
  | 'no-entry'
  | 'no-row'
  | 'not-found'
  | 'short-list'
  | 'cancelled'
  | 'left-out'
  | 'after-catch'
  | 'unassigned'
  | 'swallowed'
  | 'part-of-error';

export interface Moment {
  term: Ref;
  site: Site;
  at: Point;
}

/** Something that can fail, or that relies on a value. */
export interface Operation extends Moment {
  kind:
    | 'call'
    | 'await'
    | 'iterate'
    | 'stream'
    /** `term` is held by `using`, so its disposer runs when the block ends. */
    | 'dispose'
    | 'throw'
    /** A member of `term` is read or written, and `part` is that member. */
    | 'read'
    | 'write'
    /** `term` is an operand of arithmetic, or of `+`. */
    | 'compute'
    | 'add'
    /** `term` is stored or shown, and so leaves the walk's sight. */
    | 'store'
    /** `term`, which may be missing, is an argument of the call `part`. */
    | 'pass';
  part?: Ref;
  absence?: Absence;
  /** The unit itself tests, somewhere, whether the value is there. */
  isDoubted?: true;
  /** The try that would stop its failure. */
  within?: number;
  /** The try in whose catch it stands. */
  handling?: number;
}

export type DropKind =
  | 'statement'
  | 'unused'
  | 'awaited-late'
  | 'left-behind'
  | 'kept'
  | 'elements'
  | 'callback'
  | 'executor'
  | 'used-as-data'
  | 'subscription';

/** A value that nobody waits for, should it be a promise. For a callback, `term` is the call that takes it. */
export interface Drop extends Moment {
  kind: DropKind;
  argument?: number;
  handling?: number;
}

/** What one unit does, from its own text alone. It is plain data. */
export interface Summary {
  id: UnitId;
  parent?: UnitId;
  form: 'plain' | 'async' | 'generator';
  /** It is the first callback of a `then`. */
  followsPromise?: true;
  parameters: Ref[];
  terms: Term[];
  events: Event[];
  operations: Operation[];
  returns: Moment[];
  drops: Drop[];
  /** The values that get a name, by which other code may read them. */
  definitions: Moment[];
  /** Where each nested function is made, and the call that is given it. */
  closures: Record<UnitId, { at: Point; taker?: Ref; argument?: number }>;
  /** For each try, whether it is there for a failure that no call explains. */
  attempts: { failsUnseen: boolean }[];
}
