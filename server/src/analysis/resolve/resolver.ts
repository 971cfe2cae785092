import { ts } from 'ts-morph';
import type { Behaviour } from '../../hosts/model/behaviour';
import type { ApiTable } from '../../hosts/model/patterns';
import { remembered, type Memo } from '../../cache/memo';
import { cached } from '../../workspace/collections';
import type { Code } from './code';
import {
  branchesOf,
  isAssignment,
  isInvocation,
  isMemberAccess,
  unwrap,
  withWrappers,
} from '../syntax/nodes';
import { valuesOfInvocation } from './call-results';
import { valuesOfThis } from './classes';
import { valuesOfIdentifier } from './declarations';
import { frameAround, Frames } from './frames';
import { valuesOfAccess } from './members';
import {
  collect,
  isExternal,
  isFunctionValue,
  type Frame,
  type FunctionValue,
  type Trail,
  type Value,
} from './value';

const MAX_HOPS = 9;
const MAX_VALUES = 64;

/**
 * Says what an expression can be: which functions, objects or library values. A lookup ends by running out
 * of hops, not by noticing a cycle, so each answer is the same whatever was asked before.
 */
export class Resolver {
  readonly frames: Frames;
  private readonly members = new Map<string, Value[]>();
  private readonly searches = new Map<string, readonly unknown[]>();

  constructor(
    readonly code: Code,
    readonly behaviours: ApiTable<Behaviour>,
  ) {
    this.frames = new Frames(code);
  }

  valuesOf(expression: ts.Expression, frame?: Frame): Value[] {
    return this.follow(expression, { frame, hops: MAX_HOPS });
  }

  functionsOf(expression: ts.Expression, frame?: Frame): FunctionValue[] {
    return this.valuesOf(expression, frame).filter(isFunctionValue);
  }

  apiNamesOf(expression: ts.Expression): string[] {
    return this.valuesOf(expression)
      .filter(isExternal)
      .flatMap((value) => value.names);
  }

  start(frame?: Frame): Trail {
    return { frame, hops: MAX_HOPS };
  }

  follow(expression: ts.Expression, trail: Trail): Value[] {
    const node = unwrap(expression);
    const frame = frameAround(node, trail.frame);
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return [{ kind: 'function', node, frame }];
    if (trail.hops < 0) return [];
    return this.remember(node, { frame, hops: trail.hops }, (at) => this.compute(node, at));
  }

  remember(node: ts.Node, trail: Trail, compute: (trail: Trail) => Value[]): Value[] {
    const key = this.code.idOf(trail.frame) * (MAX_HOPS + 2) + trail.hops + 1;
    const answers = cached(this.code.answers.values, key, (): Memo<ts.Node, Value[]> => new Map());
    return remembered(
      answers,
      node,
      // Frames are numbered anew in each version.
      () =>
        (trail.frame ? undefined : this.code.earlier?.valuesOf(key, node)) ?? this.distinct(compute(trail)),
    );
  }

  /** The same for a member of an object. Objects that spread each other would be searched again and again. */
  rememberMember(owner: ts.Node, name: string, trail: Trail, compute: () => Value[]): Value[] {
    const key = `${this.code.idOf(owner)} ${this.code.idOf(trail.frame)} ${trail.hops} ${name}`;
    return cached(this.members, key, () => this.distinct(compute()));
  }

  /** The same for a search of the project for the uses of something, which each of its parameters or members asks for. */
  rememberSearch<Found>(
    question: string,
    about: ts.Node,
    { hops }: Trail,
    search: () => readonly Found[],
  ): readonly Found[] {
    return cached(this.searches, `${this.code.idOf(about)} ${hops} ${question}`, search) as readonly Found[];
  }

  private compute(node: ts.Expression, trail: Trail): Value[] {
    if (ts.isIdentifier(node)) return valuesOfIdentifier(this, node, trail);
    if (isMemberAccess(node)) return valuesOfAccess(this, node, trail);
    if (isInvocation(node)) return valuesOfInvocation(this, node, trail);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return valuesOfThis(this, node, trail);
    if (ts.isObjectLiteralExpression(node)) return [{ kind: 'object', node, frame: trail.frame }];
    if (ts.isClassExpression(node)) return [{ kind: 'class', node }];
    if (ts.isArrayLiteralExpression(node)) {
      const isTuple =
        ts.isReturnStatement(withWrappers(node).parent) && !node.elements.some(ts.isSpreadElement);
      return node.elements.flatMap((element, position) =>
        this.follow(element, trail).map((value) =>
          isTuple ? { ...collect(value), position } : collect(value),
        ),
      );
    }
    if (ts.isAwaitExpression(node) || ts.isSpreadElement(node)) return this.follow(node.expression, trail);
    const branches = isAssignment(node) ? [node.right] : (branchesOf(node) ?? []);
    return branches.flatMap((branch) => this.follow(branch, trail));
  }

  private distinct(values: Value[]): Value[] {
    if (values.length < 2) return values;
    const byKey = new Map<string, Value>();
    for (const value of values) if (byKey.size < MAX_VALUES) cached(byKey, this.keyOf(value), () => value);
    return [...byKey.values()];
  }

  private keyOf(value: Value): string {
    const id = (thing: object | undefined): number => this.code.idOf(thing);
    switch (value.kind) {
      case 'function':
        return `${id(value.node)} ${id(value.frame)} ${value.topic} ${value.wrapped} ${value.boundArguments} ${value.isContinuation}`;
      case 'external':
        return `${value.names.join()} ${id(value.site)} ${value.wrapped}`;
      case 'collection':
        return `${value.position}[${this.keyOf(value.item)}`;
      case 'settle':
        return value.kind;
      case 'instance':
        return `${value.kind} ${id(value.node)} ${id(value.site)}`;
      default:
        return `${value.kind} ${id(value.node)} ${'frame' in value ? id(value.frame) : 0} ${'dispatches' in value}`;
    }
  }
}
