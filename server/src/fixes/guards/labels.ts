import { ts } from 'ts-morph';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import {
  chainStart,
  declaredName,
  finalName,
  isChainLink,
  referenceName,
  textOfName,
  workName,
} from '../../analysis/syntax/names';
import {
  callTaking,
  findAll,
  isAssignment,
  isFunctionNode,
  literalText,
  receiverOf,
  unwrap,
  withWrappers,
} from '../../analysis/syntax/nodes';
import { QUERY_MODIFIERS } from '../../hosts/apis/answers';
import { DISPATCHERS } from '../../hosts/apis/protocols';
import { unique } from '../../workspace/collections';
import { stemOf } from '../../workspace/paths';
import { locatedName, ownerName } from '../reporting/place-names';
import type { FixContext } from '../text/fix';

const MAX_CALLS_UNDER_ONE_NAME = 8;

/** A member such as `onclick` or `write` has the name that its host gives it, and that fits many. */
function isTellingName(fn: ts.Node): boolean {
  const { parent } = withWrappers(fn);
  // Vue's methods are named by their author.
  if (ts.isObjectLiteralExpression(parent) && declaredName(parent) === 'methods') return true;
  return !isAssignment(parent) && !ts.isPropertyAssignment(parent) && !ts.isObjectLiteralExpression(parent);
}

/** `save` in `const save = useCallback(() => …)`. */
function rememberedName(fn: ts.Node): string | undefined {
  const taker = callTaking(fn);
  return taker && finalName(taker.expression) === 'useCallback' ? declaredName(taker) : undefined;
}

/** `Open` in `{ label: 'Open', click() { … } }`. */
function captionOf(fn: ts.Node): string | undefined {
  const item = ts.isPropertyAssignment(fn.parent) ? fn.parent.parent : fn.parent;
  if (!ts.isObjectLiteralExpression(item) || declaredName(fn) !== 'click') return undefined;
  const label = item.properties
    .filter(ts.isPropertyAssignment)
    .find(({ name }) => textOfName(name) === 'label');
  return literalText(label?.initializer)
    ?.replace(/[^\p{L}\p{N} ]/gu, '')
    .trim();
}

/** What a report calls a handler, so that its reader can find it. The catch `isInside` the handler, or round its registration. */
export function labelOf({ analysis, mishaps }: FixContext, entry: HandlerEntry, isInside: boolean): string {
  const { handler, name, event, host } = entry;
  const caption = captionOf(handler.node);
  if (caption) return `${caption} menu item`;
  const own = declaredName(handler.node) ?? rememberedName(handler.node);
  if (own && (name.includes('…') || (isInside && !host.serves && isTellingName(handler.node)))) return own;
  // One function that serves many routes belongs to none of them.
  const source = handler.node.getSourceFile();
  const isShared = unique(analysis.entries.ofFunction(handler.node).map((each) => each.name)).length > 1;
  if (isShared && own) return own;
  if (isShared && ts.isSourceFile(handler.node.parent)) return stemOf(source.fileName);
  // Middleware has no path of its own, nor has what a factory makes for many routes.
  const isMade = ts.isReturnStatement(handler.node.parent) || ts.isArrowFunction(handler.node.parent);
  const middleware = host.serves && (isMade ? ownerName(handler.node) : event === undefined && own);
  if (middleware) return middleware;
  // A loader registers each file's listener for whichever event that file names.
  if (
    !host.serves &&
    event === undefined &&
    entry.call &&
    entry.call.getSourceFile() !== source &&
    name.endsWith(' listener')
  )
    return `${ownerName(handler.node) ?? stemOf(source.fileName)} listener`;
  // One function of a factory's serves many routes.
  if (host.serves && handler.frame && entry.call?.getSourceFile() !== source)
    return ownerName(handler.node) ?? stemOf(source.fileName);
  if (event !== undefined || host.serves) return locatedName(entry);
  // Timers and callbacks all look alike, but for their work.
  const [callee, another] = unique(mishaps.map(({ steps }) => steps[0]?.into));
  const isOneStep = !ts.isBlock(handler.node.body) || handler.node.body.statements.length === 1;
  const work =
    own ?? (callee && !another && isOneStep && isFunctionNode(callee) ? referenceName(callee) : undefined);
  if (work && name.split(' ').includes(work)) return name;
  return work ? `${work} in ${name}` : locatedName(entry);
}

/** `Post.find()` in `Post.find().sort('date').limit(5).then(…)`, and `save()` in `dispatch(save())`. */
function queryOf(promise: ts.Expression): ts.Expression {
  const call = unwrap(promise);
  const [action] =
    ts.isCallExpression(call) && DISPATCHERS.test(finalName(call.expression) ?? '') ? call.arguments : [];
  if (action && ts.isCallExpression(action)) return action;
  const before = ts.isCallExpression(call) ? receiverOf(call) : undefined;
  const isModifier = ts.isCallExpression(call) && QUERY_MODIFIERS.test(finalName(call.expression) ?? '');
  return before && ts.isCallExpression(before) && isModifier ? queryOf(before) : promise;
}

/** A chain whose callbacks do most of the work may fail in any of them, so its first call is not to blame. */
export function doesMuchAfterwards(promise: ts.Expression): boolean {
  return (
    isChainLink(unwrap(promise)) && findAll(promise, ts.isCallExpression).length > MAX_CALLS_UNDER_ONE_NAME
  );
}

/** What a report calls a dropped promise's work. A variable or `Promise.all` says nothing of that. */
export function labelOfWork(promise: ts.Expression): string | undefined {
  const name = /^[\w$.]+$/
    .exec(workName(queryOf(promise))?.replaceAll('#', '') ?? '')?.[0]
    .replace(/^(self|that)\./, '');
  const start = chainStart(promise);
  const isVariable = name === start.getText() && !ts.isCallExpression(start.parent);
  return isVariable || name?.startsWith('Promise') ? undefined : name;
}
