import type { Result } from './results';

/**
 * Names an API as `package:path`, such as `fs:readFileSync` or `global:JSON.parse`. `*` stands for any run
 * of characters and `{a,b}` for alternatives. The path follows the code (`express:().get`) or the
 * declaration (`express:IRouter.get`), so `express:*.get` matches with and without installed types.
 * `[]` is a member with a computed name.
 * `?` is the package of a value that cannot be traced, and `project:` names the project's own functions.
 */
export type ApiPattern = string;

export type Runtime = 'node' | 'browser';

/** `uncaught` ends a Node process and reaches a browser's console. */
export type Outcome = 'uncaught' | 'logged' | 'caught';

/** How a failure leaves a function. */
export type Channel = 'throw' | 'rejection';

export interface CallRegistration {
  call: ApiPattern[];
  /** Which arguments are handlers. The default is the last one. */
  handlers?: number | 'last' | 'all';
  /** An object in a handler's place holds its handlers under these names. */
  members?: string[];
  /** Such objects come in a list, and hold more of their kind under this name. */
  nestedIn?: string;
  /** The handlers are all the members of this member of the object, each a function or an object with `members`. */
  section?: string;
  /** The handler is the function that the argument returns. */
  returned?: boolean;
  /** It is some other host's call, if a handler on the same object gives an answer. */
  unlessAnswered?: boolean;
  /** The first argument names an event: any event, or one of these. */
  events?: 'any' | string[];
}

export type Registration = (
  | CallRegistration
  /** An assignment to a property. */
  | { property: ApiPattern[] }
  /** A JSX attribute of an element that the project does not define. */
  | { attribute: string[] }
  /** A method of a class that extends one of these, or has it as a decorator. */
  | { method: string[]; extends: ApiPattern[] }
  /** A method under one of these decorators, which may have to switch an option off. */
  | { decorator: ApiPattern[]; without?: string }
  /** A function exported under one of these names from a file that matches a glob; or a table of them. */
  | { export: string[]; files?: string[]; isTable?: boolean }
) & {
  /** What to call the entry point. `$name` is its event, route, property or function; `$method` and `$owner` name the call. */
  label?: string;
  /** The handler's first parameter has one of these names. */
  firstParameter?: string[];
  /** A hook for failures is its package's to catch. It always throws its first argument again, or gives a result to a pipeline. */
  unlessHook?: true;
};

/** Something in the application that makes the host catch what it otherwise would not. */
export type Condition =
  /** Some file of the package imports this module. */
  | { imports: string }
  /** Some file of the package defines or assigns a member of this name. */
  | { defines: string }
  /** Some file of the package assigns to a path that ends so. */
  | { sets: string }
  /** The receiver has a listener for this event, and was made with this option. */
  | { listener: string; option?: string; orMethod?: string[] }
  /** The call that registers the handler is given this option. */
  | { given: string }
  /** What that call returns has a listener for this event. */
  | { resultListener: string }
  /** The program makes one of these calls. */
  | { calls: ApiPattern[] }
  /** One of these calls adds an earlier middleware, which awaits its `next` in a try. */
  | { catchingMiddleware: ApiPattern[] }
  /** The failure comes out of these calls, and each is guarded. None may be one of `never`. */
  | { guardedCalls: ApiPattern[]; never?: ApiPattern[]; sameEvent?: boolean }
  /** The package has a file that matches this glob. */
  | { file: string }
  /** The package makes none of these calls. */
  | { noCalls: ApiPattern[] }
  /** One of these holds, and the code is not seen to be rendered outside every error boundary. */
  | { boundary: Condition[] }
  /** The failure travels down a call chain, whose `end` takes an error handler. */
  | { chainEnd: string; errorArgument: number; errorMember: string; recoveredBy: string[] };

/**
 * What a catch must do for this host, after it has reported the error. In `statements`, `$error` is the
 * error (`$asError` where the type must be Error), `$0`, `$1`... are the handler's parameters and `$receiver` is what it was registered on.
 */
export interface GuardIdiom {
  statements: string[];
  /** In their place, where the sender's own data is at fault. */
  forBadInput?: string[];
  /** For a helper that was not handed the parameter which `statements` need. */
  otherwise?: string[];
  /** In their place, where the file's routes answer their failures themselves. `$body` has the form that they use. */
  inOwnForm?: string[];
  /** The same, where the answer may have gone out already. */
  inOwnFormUnlessSent?: string[];
  /** The statements apply only if the failure skips a call of this method on `$receiver`. */
  onlyIfSkips?: string;
  /** The statements give the error to a callback, whose caller reports it. */
  callsBack?: boolean;
  /** Names to give the parameters, where the handler leaves out one that the statements need. */
  parameters?: string[];
  /** The type of the last of them, as the host's package exports it. */
  callbackType?: string;
  /** Whether a callback nested in the handler does the same. The default is true. */
  nested?: boolean;
  /** A handler with this many parameters takes an error first, which moves the others along. */
  errorFirstArity?: number;
  /** The registering method whose handlers have that many parameters for another reason. */
  neverErrorFirstIn?: string;
  /** A last parameter that is a callback is told of the failure; if its type forbids that, this runs. */
  acknowledges?: { otherwise: string };
}

/**
 * What the host guarantees of outside data: nothing; a string (`text`); a string or nothing; a string, a list
 * or nothing (`query-value`); an object or list whose members are one of those; or a sound object or nothing.
 */
export const GUARANTEES = [
  'anything',
  'text',
  'optional-text',
  'query-value',
  'texts',
  'optional-texts',
  'query',
  'optional-object',
] as const;
export type Guarantee = (typeof GUARANTEES)[number];

export interface OutsideData {
  /** `$0.body` is a member of the first parameter, `$*` is every parameter, and `@Body` one under that decorator. */
  at: string;
  /** The default is `anything`. */
  holds?: Guarantee;
  /** The sender can leave all of it out. */
  mayBeLeftOut?: boolean;
  /** It comes from the user's own machine, and not from another party. */
  local?: boolean;
  /** It comes from the application's own other half, such as its worker or its window. */
  isOwn?: boolean;
  /** Only for these events, or on these receivers. */
  events?: string[];
  on?: ApiPattern[];
  /** The host checks it, once the project mentions this name. */
  unless?: string;
}

export interface Host {
  name: string;
  /** Limits the record to projects that use this package, in these versions. */
  package?: string;
  versions?: string;
  /** Without it, the runtime is that of the file. */
  runtime?: Runtime;
  entries: Registration[];
  onThrow: Outcome;
  onRejection: Outcome;
  caughtWhen?: { channels: Channel[]; any: Condition[] }[];
  /** What an uncaught throw does here, where that is not what it does elsewhere in the program. */
  throwResult?: Result;
  /** What it logs is no error of the page, so the page's global handlers do not get it. */
  swallows?: boolean;
  /** What any failure from outside does here, whoever asked for the work. */
  failureResult?: Result;
  /** After a failure with one of these triggers it calls no handler again. */
  stopsOn?: ('input' | 'environment')[];
  /** It runs a command, or as the program starts or ends. A failure then only ends the process loudly. */
  phase?: 'command' | 'start-or-end';
  /** Its handlers serve a request. `response` is the position of the parameter that must answer it. */
  serves?: { response?: number };
  /** Its work goes on only once a handler has called its last parameter. */
  waitsForCallback?: boolean;
  /** The hooks whose callback is typed to take a text after its error, even for a failure. */
  wantsTextIn?: string[];
  /** It gives a handler the new value of what the handler watches: the call's first argument, or its own name. */
  watches?: boolean;
  /** It calls a handler on whatever object it was itself called on. */
  forwardsThis?: boolean;
  /** The host reads what the handler returns, and may need a value. */
  result?: 'optional' | 'required';
  guard?: GuardIdiom;
  outsideData?: OutsideData[];
  /**
   * Statements that turn bad data away. `$message` is the reason, and `$body` an object that holds it, in the form of
   * the file's other refusals. Without them the data is reported and dropped.
   */
  badData?: string[];
  /** The same, in a file that answers with pages or plain words. */
  badDataInText?: string[];
}

/** The events by which a user asks for something, in any host's spelling. Hovering, scrolling and focusing ask for nothing. */
export const USER_ACTION =
  /click|submit|(?<!hash|visibility|state|screen|selection|orientation|controller|device|update)change|input|key(down|up|press)|drop|paste|copy|cut$|select|press|tap|(pointer|mouse)(down|up)|touchend|dragend|confirm|save|delete|remove|send|finish|^(on)?ok$|action|command|upload/i;
