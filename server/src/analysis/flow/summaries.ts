import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import { isAsync, isFunctionNode, isStatic, type FunctionNode } from '../syntax/nodes';
import { baseExpression, constructorOf, typesAmong } from '../resolve/classes';
import type { Resolver } from '../resolve/resolver';
import { evaluate, visitChildren } from './expressions';
import {
  anyOf,
  eitherResult,
  NO_RESULT,
  NONE,
  promiseOf,
  type Drop,
  type Flow,
  type Result,
  type Summary,
  type Unit,
} from './flow';
import { noteKept } from './kept-promises';
import { noteCallbackResult } from './missing-values';
import { walkStatement, walkStatements } from './statements';
import { dropUnused } from './stored-promises';
import { Walk } from './walk';

/** Summarises each unit once, from its own code alone. */
export class Summaries {
  private readonly known = new Map<string, Summary>();

  constructor(
    private readonly resolver: Resolver,
    private readonly isSentByPeer: Walk['isSentByPeer'],
  ) {}

  of(unit: Unit): Summary {
    return cached(this.known, this.keyOf(unit), () => summarise(this.walkIn(unit.frame), unit));
  }

  /** Keeps no summary: most functions are looked at only for this, and holding on to them all is costly. */
  dropsOf(unit: Unit): readonly Drop[] {
    return (this.known.get(this.keyOf(unit)) ?? summarise(this.walkIn(unit.frame), unit)).drops;
  }

  ofStatements(statements: readonly ts.Statement[]): Summary {
    const walk = this.walkIn(undefined);
    const throws = walk.capture(() => walkStatements(walk, statements));
    dropUnused(walk);
    return summaryOf(walk, throws, NO_RESULT);
  }

  private walkIn(frame: Unit['frame']): Walk {
    return new Walk(this.resolver, frame, this.isSentByPeer);
  }

  private keyOf({ kind, node, frame }: Unit): string {
    const { code } = this.resolver;
    return `${kind} ${code.idOf(node)} ${code.idOf(frame)}`;
  }
}

function summarise(walk: Walk, { kind, node }: Unit): Summary {
  if (kind === 'function' && isFunctionNode(node)) return summariseFunction(walk, node);
  if (kind === 'construction' && ts.isClassLike(node)) {
    return summaryOf(
      walk,
      walk.capture(() => construct(walk, node)),
      NO_RESULT,
    );
  }
  const result = ts.isExpression(node) ? evaluate(walk, node) : NO_RESULT;
  return summaryOf(walk, NONE, result);
}

function summariseFunction(walk: Walk, fn: FunctionNode): Summary {
  noteCallbackResult(walk, fn);
  const fromParameters = walk.capture(() => {
    for (const parameter of fn.parameters) visitChildren(walk, parameter);
  });
  const fromBody = walk.capture(() => {
    if (ts.isBlock(fn.body)) walkStatement(walk, fn.body);
    else walk.returns.push(evaluate(walk, fn.body));
  });
  dropUnused(walk);
  const returned = eitherResult(walk.returns);
  if (fn.asteriskToken)
    return summaryOf(walk, fromParameters, (use) => (use === 'iterated' ? fromBody : NONE));
  if (!isAsync(fn)) return summaryOf(walk, anyOf([fromParameters, fromBody]), returned);
  return summaryOf(walk, NONE, promiseOf(anyOf([fromParameters, fromBody, returned('returned')])));
}

/** Field initialisers, and the base class where no constructor calls it. */
function construct(walk: Walk, type: ts.ClassLikeDeclaration): void {
  for (const member of type.members) {
    if (ts.isPropertyDeclaration(member) && member.initializer && !isStatic(member)) {
      noteKept(walk, member, member.initializer, evaluate(walk, member.initializer));
    }
  }
  const base = baseExpression(type);
  if (!base || constructorOf(type)) return;
  for (const above of typesAmong(walk.resolver.valuesOf(base))) {
    const step = { node: base, into: above };
    const body = ts.isClassLike(above) ? constructorOf(above) : above;
    walk.raise({ kind: 'summary', unit: { kind: 'construction', node: above }, question: 'throws', step });
    if (body)
      walk.raise({ kind: 'summary', unit: { kind: 'function', node: body }, question: 'throws', step });
  }
}

function summaryOf(walk: Walk, throws: Flow, result: Result): Summary {
  return {
    drops: walk.drops,
    answer(question) {
      if (question === 'throws') return throws;
      if (question !== 'floats' && question !== 'caught') return result(question);
      const own = question === 'floats' ? walk.drops.map((drop) => drop.flow) : walk.caught;
      return anyOf([...own, ...walk.callees.map((answer) => answer(question))]);
    },
  };
}
