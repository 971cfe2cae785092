import type { ts } from 'ts-morph';
import type { FunctionNode, Invocation } from '../syntax/nodes';

/** One call of a function: what its parameters stand for. Frames are interned, so they compare by identity. */
export interface Frame {
  fn: FunctionNode;
  call: Invocation;
  args: readonly ts.Expression[];
  /** Where the arguments are evaluated. */
  caller?: Frame;
  /** The call of the function around `fn`, whose variables it closes over. */
  outer?: Frame;
  depth: number;
}

export interface FunctionValue {
  kind: 'function';
  node: FunctionNode;
  frame?: Frame;
  /** Arguments that `bind` has put in front. */
  boundArguments?: number;
  wrapped?: 'guarded' | 'promised';
  /** The event that it was stored under, as in `bus.on('saved', fn)`. */
  topic?: string;
  /** It is what some caller or other passes as a function's `callback`. */
  isContinuation?: boolean;
}

/** Something from a library, or (with the package `?`) something that cannot be traced. */
export interface ExternalValue {
  kind: 'external';
  names: string[];
  declaration?: ts.Declaration;
  /** The call that made it. */
  site?: Invocation;
  wrapped?: 'promised';
}

/** A class, or a constructor function. */
export type TypeNode = ts.ClassLikeDeclaration | FunctionNode;

export type Value =
  | FunctionValue
  | ExternalValue
  | { kind: 'class'; node: ts.ClassLikeDeclaration }
  /** Without a `site` it may be an instance of a subclass. */
  | { kind: 'instance'; node: TypeNode; site?: ts.NewExpression }
  /** With `dispatches`, each function of an object or a module has what it gives dispatched to a store. */
  | {
      kind: 'object';
      node: ts.ObjectLiteralExpression | ts.JsxAttributes;
      frame?: Frame;
      dispatches?: boolean;
    }
  | { kind: 'module'; node: ts.SourceFile; dispatches?: boolean }
  /** A collection that holds `item`, at any depth. In a tuple that a function returns, it has a position. */
  | { kind: 'collection'; item: Value; position?: number }
  /** A promise's `resolve` or `reject`. */
  | { kind: 'settle' };

/** Where a lookup stands: in which call, and how many more hops it may take. */
export interface Trail {
  frame?: Frame;
  hops: number;
}

export const UNKNOWN: ExternalValue = { kind: 'external', names: ['?:'] };

export function isFunctionValue(value: Value): value is FunctionValue {
  return value.kind === 'function';
}

export function isExternal(value: Value): value is ExternalValue {
  return value.kind === 'external';
}

export function isUntraced(value: Value): boolean {
  return isExternal(value) && value.names.every((name) => name.startsWith('?:'));
}

export function collect(value: Value): Extract<Value, { kind: 'collection' }> {
  return { kind: 'collection', item: value.kind === 'collection' ? value.item : value };
}

/** What a collection gives out: its items, or (as depth is not tracked) a collection of them. */
export function itemsOf(values: readonly Value[]): Value[] {
  return values.flatMap((value) => (value.kind === 'collection' ? [value.item, collect(value)] : []));
}

export function hop(trail: Trail, frame: Frame | undefined): Trail {
  return { frame, hops: trail.hops - 1 };
}
