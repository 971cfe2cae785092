import { ts } from 'ts-morph';
import { ERROR_STATE, FOLLOWS_PROMISE, HOOK_ACTION, SHOWS_MESSAGE } from '../../../hosts/apis/language';
import { OBSERVABLES } from '../../../hosts/apis/protocols';
import { isComponentPath } from '../../../workspace/paths';
import type { Resolver } from '../../resolve/resolver';
import { dottedName, finalName, textOfName } from '../../syntax/names';
import {
  callTaking,
  contains,
  findAll,
  findInFile,
  isAssignment,
  receiverOf,
  withWrappers,
} from '../../syntax/nodes';
import { isFalse, isReset, isTrue, stateChangesIn, type StateChange } from '../../syntax/state-changes';
import { unitAround } from '../../syntax/units';
import { tellsOfAnyFailure } from './interceptors';

/** The catch, the `finally` or the callback of either that a node lies in. */
function failureHandlerAround(node: ts.Node, top: ts.Node): ts.Node | undefined {
  const isHandler = (each: ts.Node): boolean =>
    ts.isCatchClause(each) ||
    (ts.isTryStatement(each.parent) && each.parent.finallyBlock === each) ||
    (ts.isFunctionLike(each) &&
      /^(catch|finally)$/.test(finalName(callTaking(each)?.expression ?? (each as ts.Expression)) ?? ''));
  return ts.findAncestor(node, (each) => (each === top ? 'quit' : isHandler(each)));
}

export function runsAfterFailure(node: ts.Node, top: ts.Node): boolean {
  return failureHandlerAround(node, top) !== undefined;
}

/** Whether a node runs after a failure at this very place, and not after that of some other step. */
export function runsAfterFailureAt(node: ts.Node, place: ts.Node): boolean {
  const handler = failureHandlerAround(node, unitAround(place));
  if (!handler) return false;
  const isAwaited = ts.isAwaitExpression(withWrappers(place).parent);
  // A promise that is not awaited can be kept in a variable, and be given its handler later.
  return (
    (ts.isFunctionLike(handler) && !isAwaited) ||
    contains(handler.parent, place) ||
    runsAfterFailureAt(handler.parent, place)
  );
}

/** `= true`, or `= useState(true)`. */
function startsOutTrue(node: ts.Node): node is ts.HasExpressionInitializer & { initializer: ts.Expression } {
  const value = ts.hasOnlyExpressionInitializer(node) ? node.initializer : undefined;
  return (
    (value && ts.isCallExpression(value) ? value.arguments[0] : value)?.kind === ts.SyntaxKind.TrueKeyword
  );
}

/** The object in a class's `state = { … }` or `this.state = { … }`. */
function isFirstState({ parent }: ts.Node): boolean {
  const holder = ts.isPropertyDeclaration(parent)
    ? parent.name
    : isAssignment(parent)
      ? parent.left
      : undefined;
  return /^(this\.)?state$/.test(holder?.getText() ?? '');
}

/** `const [busy, setBusy] = useState(true)`; or, in a component, `loading = true` and `loading = ref(true)`. */
function startsOutSet(source: ts.SourceFile, flag: string): boolean {
  const holder = flag.replace(/^this\.|\.(value|set)$/g, '');
  const isComponent = (node: ts.Node): boolean =>
    isComponentPath(source.fileName) || (ts.isClassLike(node.parent) && !!ts.getDecorators(node.parent));
  return findInFile(source, startsOutTrue).some((declaration) => {
    const { name, initializer } = declaration;
    if (flag === `this.setState ${name.getText()}`) return isFirstState(declaration.parent);
    return ts.isArrayBindingPattern(name)
      ? ts.isCallExpression(initializer) && name.elements[1]?.getText() === flag
      : name.getText() === holder && isComponent(declaration);
  });
}

/** The function that an effect returns runs when its component goes, whatever became of the work. */
function isInTeardown(node: ts.Node, unit: ts.Node): boolean {
  const own = unitAround(node);
  return own !== unit && ts.isReturnStatement(own.parent) && unitAround(own.parent) === unit;
}

/** Whether the branch that holds a place returns before it comes to a later node. */
function returnsBefore(place: ts.Node, later: ts.Node): boolean {
  const returns = (node: ts.Node): boolean | 'quit' =>
    contains(node, later)
      ? 'quit'
      : ts.isBlock(node) && ts.isIfStatement(node.parent) && node.statements.some(ts.isReturnStatement);
  return !runsAfterFailure(later, unitAround(place)) && ts.findAncestor(place, returns) !== undefined;
}

/** Whether a node stands in the first branch of an `if`, and a place in its `else`. */
function isBeforeElse(node: ts.Node, place: ts.Node): boolean {
  const parts = (each: ts.Node): boolean =>
    ts.isIfStatement(each) &&
    contains(each.thenStatement, node) &&
    !!each.elseStatement &&
    contains(each.elseStatement, place);
  return ts.findAncestor(node, parts) !== undefined;
}

/** A flag that is cleared only if nothing fails. Without a `setting`, it starts out set. */
export interface BusyFlag {
  setting?: StateChange;
  clearing: StateChange;
}

/** The flags that are set before this place, and cleared again only if nothing fails here. */
export function flagsLeftSet(place: ts.Node): BusyFlag[] {
  const unit = unitAround(place);
  if (ts.isSourceFile(unit)) return [];
  const changes = stateChangesIn(unit);
  const clearings = changes.filter(
    (each) =>
      each.node.pos > place.pos &&
      isFalse(each) &&
      !isInTeardown(each.node, unit) &&
      !returnsBefore(place, each.node),
  );
  return clearings.flatMap((clearing) => {
    const { target } = clearing;
    const own = clearings.filter((each) => each.target === target);
    if (own.at(-1) !== clearing || own.some(({ node }) => runsAfterFailureAt(node, place))) return [];
    const setting = changes.findLast(
      (each) =>
        each.node.end <= place.pos &&
        each.target === target &&
        isTrue(each) &&
        !isBeforeElse(each.node, place) &&
        contains(unitAround(each.node), place),
    );
    // One that the work sets either way, or works out, holds its outcome.
    const isOutcome = changes.some(
      (each) => each.node.pos > place.pos && each.target === target && !isReset(each),
    );
    return setting || (!isOutcome && startsOutSet(unit.getSourceFile(), target)) ? { setting, clearing } : [];
  });
}

/** Whether a catch does more than log and clear a flag, and so tells the user. */
export function tellsUser(handler: ts.Node | undefined): boolean {
  if (!handler) return false;
  const isTerse = ts.isArrowFunction(handler) && ts.isCallExpression(handler.body);
  const steps = isTerse
    ? [handler.body]
    : findAll(handler, ts.isExpressionStatement).map((each) => each.expression);
  return steps.some(
    (step) =>
      !/^(console|log|logger)\./.test(step.getText()) &&
      !stateChangesIn(handler).some((each) => each.node === step && isFalse(each)),
  );
}

/** Whether a catch at this place does more than log before it lets the error go on, and so has told the user. */
export function isToldAt(resolver: Resolver, place: ts.Node): boolean {
  const unit = unitAround(place);
  const statement = ts.findAncestor(place, (each) =>
    each === unit ? 'quit' : ts.isTryStatement(each) && each.catchClause !== undefined,
  ) as ts.TryStatement | undefined;
  if (statement && !(statement.finallyBlock && contains(statement.finallyBlock, place)))
    return tellsUser(statement.catchClause);
  const { parent } = withWrappers(place);
  if (!ts.isPropertyAccessExpression(parent) || !ts.isCallExpression(parent.parent)) return false;
  const [handler] = parent.parent.arguments;
  return parent.name.text === 'catch'
    ? !!handler && resolver.functionsOf(handler).some(({ node }) => tellsUser(node))
    : isToldAt(resolver, parent.parent);
}

/** `catchError((error) => { show(error); return throwError(…); })` */
export function isToldByOperator(cause: ts.Node): boolean {
  const handler = unitAround(cause);
  const operator = ts.isSourceFile(handler) ? undefined : callTaking(handler);
  return (
    !!operator && OBSERVABLES.recoveredBy.includes(finalName(operator.expression) ?? '') && tellsUser(handler)
  );
}

/** Whether the user is to be told how a promise came out, by its `then`, and so waits for it. */
export function isOutcomeShown(promise: ts.Node): boolean {
  return findAll(promise, ts.isCallExpression).some(
    (call) => showsMessage(call) && unitAround(call) !== unitAround(promise),
  );
}

/** `const { mutateAsync, error } = useMutation()`: the hook keeps the failure, and the component shows it. */
export function isShownByHook(call: ts.Node): boolean {
  if (!ts.isCallExpression(call)) return false;
  const source = call.getSourceFile();
  const owner = receiverOf(call);
  if (owner)
    return findInFile(source, ts.isPropertyAccessExpression).some(
      ({ expression, name }) =>
        ERROR_STATE.test(name.text) &&
        expression.getText() === owner.getText() &&
        HOOK_ACTION.test(finalName(call.expression) ?? ''),
    );
  const keyOf = ({ propertyName, name }: ts.BindingElement): string => (propertyName ?? name).getText();
  const isCalled = (element: ts.ArrayBindingElement): boolean =>
    ts.isBindingElement(element) && element.name.getText() === call.expression.getText();
  return findInFile(source, ts.isObjectBindingPattern).some(
    ({ elements, parent }) =>
      contains(unitAround(parent), call) &&
      elements.some((each) => ERROR_STATE.test(keyOf(each))) &&
      (ts.isVariableDeclaration(parent)
        ? elements.some(isCalled) && elements.some((each) => HOOK_ACTION.test(keyOf(each)))
        : // `const [save, { error }] = useMutation(…)`
          ts.isArrayBindingPattern(parent.parent) && parent.parent.elements.slice(0, 1).some(isCalled)),
  );
}

/** `toast.error(…); throw …`, or the same with a `reject`, or with a helper that shows the message. */
export function isAnnounced(resolver: Resolver, cause: ts.Node): boolean {
  const statement = isRejectCall(cause) ? cause.parent : ts.isThrowStatement(cause) ? cause : undefined;
  const siblings = statement && ts.isBlock(statement.parent) ? statement.parent.statements : undefined;
  const before = siblings?.[siblings.indexOf(statement as ts.Statement) - 1];
  return (
    !!before &&
    (findAll(before, ts.isCallExpression).some(showsMessage) || tellsOfAnyFailure(resolver, before))
  );
}

function isRejectCall(node: ts.Node): boolean {
  return ts.isCallExpression(node) && /^rej(ect)?$/.test(finalName(node.expression) ?? '');
}

function showsMessage({ expression }: ts.CallExpression): boolean {
  return SHOWS_MESSAGE.test(dottedName(expression) ?? '');
}

/** `toast.promise(save(), { error: '…' })` shows the failure, and then rejects too. */
export function isNoticeOfPromise(call: ts.Node): boolean {
  const { method, owner, wordsKey } = FOLLOWS_PROMISE;
  if (!ts.isCallExpression(call) || finalName(call.expression) !== method) return false;
  return (
    owner.test(call.expression.getText()) ||
    call.arguments
      .filter(ts.isObjectLiteralExpression)
      .some(({ properties }) => properties.some(({ name }) => textOfName(name) === wordsKey))
  );
}
