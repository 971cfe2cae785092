import type { Behaviour, Origin } from '../../hosts/model/behaviour';
import type { ErrorClass } from '../resolve/error-classes';
import type { PromiseType } from '../resolve/promise-types';
import type { Signature, Trait } from '../resolve/type-facts';
import type { Mentions } from '../syntax/file-index';
import type { Literal, Ref, Site, Summary, UnitId } from './summary';

/** Tells apart the calls of a function whose arguments decide what it runs. 0 stands for any call. */
export type Context = number;

export interface Instance {
  unit: UnitId;
  context: Context;
}

export interface Address extends Instance {
  term: Ref;
}

export interface OwnCallee extends Instance {
  kind: 'own';
  /** How many of the call's arguments come before the first parameter. Null where they cannot be matched. */
  skipped: number | null;
  /** It is written where it is called, so the path needs no step for it. */
  isInline: boolean;
  /** It is what some caller or other passes as a function's `callback`. */
  isContinuation: boolean;
  isPromised: boolean;
  /** It runs in another process, so whatever it throws arrives as a rejection. */
  isRemote?: boolean;
  /** The call is a request to a server, which can fail by itself. */
  isRequested?: boolean;
}

export interface LibraryCallee {
  kind: 'library';
  names: string[];
  behaviour: Behaviour | null;
  isPlatform: boolean;
  isTyped: boolean;
  documentsThrow: boolean;
  isPromised: boolean;
  /** The project's function that the library made it of, as `debounce(save)` does. */
  madeOf: OwnCallee[];
}

export type Callee = OwnCallee | LibraryCallee;

/** A variable or a field, with all the values that it is given. */
export interface Variable {
  id: string;
  kind: 'local' | 'stored' | 'code' | 'foreign';
  assigned: Address[];
  inserted: Address[];
  /** An enum member's value. */
  constant?: Literal;
}

/** A component's state, with the calls of its setter. */
export interface State {
  id: string;
  /** A text control writes it by itself. */
  isTyped: boolean;
  writes: Address[];
}

export type ImplicitCall = 'read' | 'write' | 'iterate' | 'dispose';

/** What is known of the things around a summary. Each answer is plain data, so the solver needs no syntax tree. */
export interface Links {
  summaryOf(unit: UnitId): Summary;
  parentOf(where: Instance): Instance | undefined;
  calleesAt(where: Instance, call: Site): Callee[];
  /** The functions that an argument stands for. */
  callbacksAt(where: Instance, call: Site, argument: number): Callee[];
  /** The keys under which the table at a site holds each of the project's functions. */
  keysAt(where: Instance, table: Site): Record<UnitId, string[]>;
  /** The getters, setters, iterators or disposers that run at a site with no call written. */
  implicitCalleesAt(where: Instance, site: Site, kind: ImplicitCall): OwnCallee[];
  hasMember(kind: keyof Mentions, name: string): boolean;
  /** Whether the project puts JSON of its own making into a field of this name. */
  isWrittenAsJson(field: string): boolean;
  variableAt(where: Instance, site: Site): Variable;
  stateAt(where: Instance, site: Site): State | null;
  namesAt(where: Instance, site: Site): string[];
  /** The calls that run a function in this context. */
  callsOf(where: Instance): Address[];
  /** The project's own calls of `emit` that run a listener. */
  emitsOf(where: Instance): Address[];
  /** What the elements that render a component give it under this name. */
  propsOf(where: Instance, name: string): Address[];
  /** The calls that run a function, if the parameter at this site is meant to take a promise. */
  promiseGiversAt(where: Instance, parameter: Site): Address[];
  /** Where a part of a parameter comes from, if no call in the project says. */
  receivedBy(unit: UnitId, position: number, steps: readonly string[]): Received | undefined;
  promiseTypeAt(where: Instance, call: Site): PromiseType;
  signatureAt(where: Instance, call: Site): Signature;
  errorClassAt(where: Instance, site: Site): ErrorClass;
  hasTrait(where: Instance, site: Site, trait: Trait): boolean;
  holds(where: Instance, site: Site, fact: Fact): boolean;
}

/** What the rest of the project shows of a call. */
export type Fact =
  | 'gives-no-promise'
  | 'looks-async'
  | 'kept-unheard'
  | 'believed-to-fail'
  | 'has-empty-catch'
  | 'awaited-elsewhere'
  | 'doubted-table'
  | 'emits-unheard'
  | 'out-of-scope'
  | 'checked-by-form'
  | 'vouched-by-flag'
  | 'stored-by-project';

/** Where an argument comes from. The application's `other-half`, such as its window, is no stranger. What is `emitted` comes from the project's own calls. */
export type Received = Origin | 'other-half' | 'emitted';
