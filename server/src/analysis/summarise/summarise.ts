import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import { baseExpression, constructorOf } from '../resolve/classes';
import { runsAsAsync } from '../syntax/coroutines';
import { finalName, textOfName } from '../syntax/names';
import {
  callTaking,
  isAsync,
  isFunctionNode,
  isStatic,
  parametersOf,
  type FunctionNode,
} from '../syntax/nodes';
import { idOfUnit, unitAround, type Unit } from '../syntax/units';
import { markDoubted } from './absences';
import { bind, withDefault } from './bindings';
import { claim, evaluate } from './expressions';
import { walkReturn, walkStatements } from './statements';
import type { Ref, Summary } from './summary';
import { Walk } from './walk';

export interface Summarised {
  unit: Unit;
  summary: Summary;
  /** The node of each site. */
  nodes: readonly ts.Node[];
  nested: readonly FunctionNode[];
}

const known = new WeakMap<Unit, Summarised>();

/** Depends on the unit's text alone, so it lasts until its file is edited. */
export function summarise(unit: Unit): Summarised {
  return cached(known, unit, () => {
    const walk = new Walk(unit, emptySummaryOf(unit));
    if (isFunctionNode(unit)) walkFunction(walk, unit);
    else if (ts.isSourceFile(unit)) walkStatements(walk, unit.statements);
    else walkConstruction(walk, unit);
    walk.stored.dropUnused(unit);
    markDoubted(walk.summary);
    return { unit, summary: walk.summary, nodes: walk.nodes, nested: walk.nested };
  });
}

const terms = new WeakMap<Summary, Map<ts.Node | undefined, Ref>>();

/** The term of a call, or the value that is given to a name or a field at this node. */
export function termOf({ summary, nodes }: Summarised, node: ts.Node): Ref | undefined {
  return cached(terms, summary, () => {
    const calls = summary.operations.filter(({ kind }) => kind === 'call');
    return new Map([...calls, ...summary.definitions].map(({ site, term }) => [nodes[site], term]));
  }).get(node);
}

function followsPromise(unit: Unit): boolean {
  const taker = isFunctionNode(unit) ? callTaking(unit) : undefined;
  return taker !== undefined && finalName(taker.expression) === 'then' && taker.arguments?.[0] === unit;
}

function formOf(unit: Unit): Summary['form'] {
  const isStarred = isFunctionNode(unit) && unit.asteriskToken !== undefined;
  if (isStarred && isAsync(unit)) return 'generator';
  return runsAsAsync(unit) ? 'async' : isStarred ? 'generator' : 'plain';
}

function emptySummaryOf(unit: Unit): Summary {
  return {
    id: idOfUnit(unit),
    ...(ts.isSourceFile(unit) ? {} : { parent: idOfUnit(unitAround(unit)) }),
    form: formOf(unit),
    ...(followsPromise(unit) ? { followsPromise: true as const } : {}),
    parameters: [],
    terms: [],
    events: [],
    operations: [],
    returns: [],
    drops: [],
    definitions: [],
    closures: {},
    attempts: [],
  };
}

function walkFunction(walk: Walk, fn: FunctionNode): void {
  parametersOf(fn).forEach((parameter, position) => {
    const { name, type, initializer, dotDotDotToken } = parameter;
    const text = `${dotDotDotToken ? '...' : ''}${textOfName(name) ?? ''}`;
    const given = walk.term('parameter', text, [], parameter, { value: position });
    walk.summary.parameters.push(given);
    bind(walk, name, withDefault(walk, claim(walk, given, type, parameter), initializer), true);
  });
  if (!ts.isBlock(fn.body)) walkReturn(walk, fn.body, fn.body);
  else if (walkStatements(walk, fn.body.statements)) walkReturn(walk, undefined, fn.body);
}

/** Field initialisers, and the base class where no constructor calls it. */
function walkConstruction(walk: Walk, type: ts.ClassLikeDeclaration): void {
  for (const member of type.members) {
    if (!ts.isPropertyDeclaration(member) || !member.initializer || isStatic(member)) continue;
    const value = evaluate(walk, member.initializer);
    walk.define(member.initializer, value);
    walk.drop('kept', member.initializer, value);
  }
  const base = baseExpression(type);
  if (!base || constructorOf(type)) return;
  const parts = [walk.term('other', ''), walk.term('operator', '...', [walk.term('other', '')])];
  walk.operate('call', walk.term('new', '', parts, base.parent, { at: walk.state.at }), base);
}
