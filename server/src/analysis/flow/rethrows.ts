import { ts } from 'ts-morph';
import {
  argumentsOf,
  enclosingFunction,
  isAsync,
  isFunctionNode,
  isIdentifierNamed,
  parametersOf,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import type { Effect } from './effect';
import { classTestsBefore, passing } from './error-classes';
import { anyOf, lazy } from './flow';
import { throwsIn } from './preconditions';
import type { Walk } from './walk';

/** The name of the caught error that a catch hands to a helper, if this throw in the helper passes it on. */
export function handedError(
  call: Invocation,
  helper: FunctionNode,
  node: ts.ThrowStatement,
): string | undefined {
  const thrown = unwrap(node.expression);
  if (!ts.isIdentifier(thrown) || isAsync(helper) || ts.findAncestor(node, ts.isTryStatement))
    return undefined;
  const given =
    argumentsOf(call)[parametersOf(helper).findIndex(({ name }) => isIdentifierNamed(name, thrown.text))];
  const clause = ts.findAncestor(call, ts.isCatchClause);
  const name = clause?.variableDeclaration?.name.getText();
  const isSameFunction = clause && enclosingFunction(clause) === enclosingFunction(call);
  return given && name && isSameFunction && isIdentifierNamed(unwrap(given), name) ? name : undefined;
}

/** `catch (e) { report(e) }` lets through what `report` rethrows, and not just anything. */
export function rethrowThroughHelper(walk: Walk, call: Invocation, effect: () => Effect): void {
  const caught = walk.catches.at(-1);
  const { name } = caught ?? {};
  if (!caught || !name || !argumentsOf(call).some((each) => isIdentifierNamed(unwrap(each), name))) return;
  const { code } = walk.resolver;
  const rethrows = (): ts.ThrowStatement[] =>
    effect()
      .runs.map(({ unit }) => unit.node)
      .filter(isFunctionNode)
      .flatMap((helper) => throwsIn(helper).filter((node) => handedError(call, helper, node) === name));
  walk.rethrow(
    lazy(() =>
      anyOf(
        rethrows().map((node) =>
          passing(code, caught.flow, [
            ...classTestsBefore(code, call, name),
            ...classTestsBefore(code, node, unwrap(node.expression).getText()),
          ]),
        ),
      ),
    ),
  );
}
