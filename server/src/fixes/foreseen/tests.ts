import semver from 'semver';
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { dottedName, finalName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  enclosingFunction,
  findOwn,
  isInvocation,
  isMemberAccess,
  isNullish,
  receiverOf,
  unwrap,
  withWrappers,
} from '../../analysis/syntax/nodes';
import { matchesAny } from '../../hosts/model/patterns';
import { errorTestOf, ignoredErrorOf } from '../answers/error-callbacks';
import { lateTestFor } from '../answers/fall-throughs';
import { declarationOf } from '../answers/scene';
import { replaceNode, type Edit, type Mishap } from '../text/fix';
import { hoistable, isPure } from '../text/hoisting';
import { freshName } from '../text/style';
import type { Objection } from './refusing';

const SAYS_NOTHING =
  /^(.{0,2}|res(ult)?|data|row|doc|record|item|value|obj(ect)?|found|existing|match(es)?|arr(ay)?|list|parts)$/;
const HAS_CAN_PARSE = '^18.17 || >=19.9';

/** A test that goes before a statement, and holds where that statement would have thrown. */
export interface Test extends Objection {
  fails: string;
  /** A declaration that comes before the test, and the edits that make the statement use it. */
  before?: string;
  inner?: Edit[];
  /** An earlier statement that it goes before instead. */
  at?: ts.Statement;
}

/** Whether a node runs each time that its statement does. */
function isUnconditional(node: ts.Node, statement: ts.Node): boolean {
  const isBranch = (each: ts.Node): boolean =>
    ts.isOptionalChain(each.parent) ||
    (ts.isIterationStatement(each.parent, false) && !ts.isForOfStatement(each.parent)) ||
    (ts.isConditionalExpression(each.parent) && each.parent.condition !== each) ||
    (ts.isBinaryExpression(each.parent) &&
      each.parent.right === each &&
      /^(&&|\|\||\?\?)=?$/.test(each.parent.operatorToken.getText()));
  return !ts.findAncestor(node, (each) => (each === statement ? 'quit' : isBranch(each)));
}

/** The statement after a look-up, if all from there to its use runs in any case. Then none of that is half done. */
function firstSequelOf(declaration: ts.VariableDeclaration, use: ts.Node): ts.Statement | undefined {
  const lookUp = declaration.parent.parent;
  if (
    lookUp.parent !== use.parent ||
    !ts.isBlock(use.parent) ||
    !(declaration.parent.flags & ts.NodeFlags.Const)
  )
    return undefined;
  const between = use.parent.statements.filter(({ pos, end }) => pos >= lookUp.end && end <= use.pos);
  return between.every((each) => ts.isVariableStatement(each) || ts.isExpressionStatement(each))
    ? between[0]
    : undefined;
}

/** `blogPost` gives "Blog post not found". A name that could stand for anything tells a client nothing. */
function notFound(name: string): string {
  const words = name
    .replace(/^(existing|found|current|target|the|old)(?=[A-Z_])/, '')
    .replace(/(?<=[a-z])(Data|Doc|Row|Record|Entity|Obj)$/, '')
    .replace(/([a-z])([A-Z])|_/g, '$1 $2')
    .trim()
    .toLowerCase();
  return SAYS_NOTHING.test(words)
    ? 'Not found'
    : `${words.charAt(0).toUpperCase()}${words.slice(1)} not found`;
}

/** The result of a callback that has dealt with its error, and left, before this statement. */
function isRowOfCallback(declaration: ts.Declaration | undefined, statement: ts.Node): boolean {
  const fn = enclosingFunction(statement);
  const errorTest = fn && fn.parameters[1] === declaration ? errorTestOf(fn) : undefined;
  return (
    errorTest !== undefined &&
    errorTest.end <= statement.pos &&
    findOwn(errorTest.thenStatement, ts.isReturnStatement).length > 0
  );
}

function ofMissingValue(analysis: Analysis, read: ts.Node, statement: ts.Node): Test | undefined {
  if (!isMemberAccess(read) || lateTestFor(read)) return undefined;
  const { code } = analysis;
  const value = unwrap(read.expression);
  const type = code.checker.getTypeAtLocation(value).getNonNullableType();
  // An empty text and a zero are falsy too, and have members.
  const mayBeFalsy = (type.isUnion() ? type.types : [type]).some(({ flags }) =>
    flags & ts.TypeFlags.Any
      ? (finalName(read) ?? '') in Object('') || (finalName(read) ?? '') in Object(0)
      : !(flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)),
  );
  const test = (name: string): Test => ({
    fails: mayBeFalsy ? `${name} == null` : `!${name}`,
    message: notFound(ts.isIdentifier(value) ? value.text : ''),
    status: 404,
  });
  if (ts.isIdentifier(value)) {
    const declaration = declarationOf(code, value);
    if (isRowOfCallback(declaration, statement)) return { ...test(value.text), isSought: true };
    return declaration &&
      ts.isVariableDeclaration(declaration) &&
      // One that is filled in later is missing because a step has failed, and not because a look-up found nothing.
      declaration.initializer &&
      !isNullish(declaration.initializer) &&
      enclosingFunction(declaration) === enclosingFunction(read)
      ? { ...test(value.text), at: firstSequelOf(declaration, statement) }
      : undefined;
  }
  const whole =
    ts.isCallExpression(value) || ts.isAwaitExpression(value) ? hoistable(value, statement) : undefined;
  if (!whole || value.getText().includes('\n')) return undefined;
  const name = freshName(enclosingFunction(read) ?? read.getSourceFile(), ['found']);
  return {
    ...test(name),
    before: `const ${name} = ${value.getText()};`,
    inner: [replaceNode(whole, name)],
  };
}

function hasCanParse({ packages, programs }: Analysis, source: ts.SourceFile): boolean {
  const range = packages.ownerOf(source.fileName)?.engines['node'];
  const oldest = range && semver.validRange(range) ? semver.minVersion(range) : undefined;
  return programs.runtimeOf(source) === 'node' && (!oldest || semver.satisfies(oldest, HAS_CAN_PARSE));
}

function isRepeatable(node: ts.Expression): boolean {
  const inner = unwrap(node);
  if (ts.isTemplateExpression(inner))
    return inner.templateSpans.every(({ expression }) => isRepeatable(expression));
  return isPure(inner) || ts.isStringLiteralLike(inner);
}

function ofCall(analysis: Analysis, call: ts.Node, statement: ts.Node): Test | undefined {
  if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return undefined;
  const names = analysis.resolver.apiNamesOf(call.expression);
  const given = argumentsOf(call)
    .map((each) => each.getText())
    .join(', ');
  const receiver = receiverOf(call);
  if (given.includes('\n')) return undefined;
  if (
    matchesAny(['{global,url}:URL'], names) &&
    argumentsOf(call).every(isRepeatable) &&
    hasCanParse(analysis, call.getSourceFile())
  )
    return { fails: `!${call.expression.getText()}.canParse(${given})`, message: 'Invalid URL', status: 400 };
  if (receiver && finalName(call.expression) === 'toISOString') {
    const date = unwrap(receiver);
    const isMade = ts.isNewExpression(date) && argumentsOf(date).every(isRepeatable);
    return isPure(date) || isMade
      ? { fails: `Number.isNaN(${date.getText()}.getTime())`, message: 'Invalid date', status: 400 }
      : undefined;
  }
  if (!receiver || !isPure(receiver) || !matchesAny(['zod:*.parse'], names) || !hoistable(call, statement))
    return undefined;
  if (ts.isExpressionStatement(withWrappers(call).parent)) return undefined;
  const name = freshName(enclosingFunction(call) ?? call.getSourceFile(), ['parsed', 'checked']);
  return {
    before: `const ${name} = ${receiver.getText()}.safeParse(${given});`,
    fails: `!${name}.success`,
    inner: [replaceNode(call, `${name}.data`)],
    error: `${name}.error`,
    message: 'Invalid data',
    status: 400,
  };
}

function setsHeader(statement: ts.Statement): boolean {
  const call = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  return (
    !!call && ts.isCallExpression(call) && /^(writeHead|setHeader)$/.test(finalName(call.expression) ?? '')
  );
}

/** The first of the plain declarations, and of the headers of a good answer, just above a statement. A test of a callback's error belongs before them. */
function firstOfPreamble(statement: ts.Node): ts.Statement | undefined {
  const above = ts.isBlock(statement.parent)
    ? statement.parent.statements.filter(({ end }) => end <= statement.pos)
    : [];
  const acts = (each: ts.Statement): boolean =>
    !setsHeader(each) && (!ts.isVariableStatement(each) || findOwn(each, isInvocation).length > 0);
  return above[above.findLastIndex(acts) + 1];
}

export function testFor(analysis: Analysis, mishap: Mishap, statement: ts.Node): Test | undefined {
  const { node, failure } = mishap;
  const fn = enclosingFunction(node);
  if (failure?.cause.needsDefault) return undefined;
  const error = fn && ignoredErrorOf(fn, mishap);
  if (error) return { fails: error, error, at: firstOfPreamble(statement) };
  if (!isUnconditional(node, statement)) return undefined;
  const unset = failure?.cause.isUnset && isMemberAccess(node) && dottedName(unwrap(node.expression));
  if (unset) return { fails: `!${unset}`, message: `${unset} is not set yet` };
  return failure?.cause.isRead
    ? ofMissingValue(analysis, node, statement)
    : ofCall(analysis, node, statement);
}
