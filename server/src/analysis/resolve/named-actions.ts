// Vuex runs an action by its name, which may begin with those of its modules: `dispatch('cart/add')`.
import { ts } from 'ts-morph';
import { STORE_WORDS } from '../../hosts/apis/stores';
import { stemOf } from '../../workspace/paths';
import { keyedBy } from '../syntax/file-index';
import { declaredName, finalName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  enclosingFunction,
  isFunctionNode,
  literalText,
  unwrap,
  withWrappers,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import type { Code } from './code';
import type { FunctionValue } from './value';

const { actions: ACTIONS, dispatch: DISPATCH } = STORE_WORDS;

/** It is in an object called `actions`, or at the top of a file of that name. */
function isAction(fn: FunctionNode): boolean {
  const { parent } = withWrappers(fn);
  const holder = ts.isPropertyAssignment(parent) ? parent.parent : parent;
  return (
    (ts.isObjectLiteralExpression(holder) && declaredName(holder) === ACTIONS) ||
    (stemOf(fn.getSourceFile().fileName) === ACTIONS && !enclosingFunction(fn))
  );
}

function hasNamedActions(code: Code): boolean {
  return code.count('imports', STORE_WORDS.namedActions) > 0;
}

/** The one action among these functions that a place means. Empty where that is in doubt. */
function theAction(
  functions: readonly ts.Node[],
  module: string | undefined,
  from: ts.Node,
): FunctionValue[] {
  const all = functions.filter(isFunctionNode).filter(isAction);
  const isNear = (fn: ts.Node): boolean =>
    module === undefined
      ? fn.getSourceFile() === from.getSourceFile()
      : fn.getSourceFile().fileName.toLowerCase().split(/[/.]/).slice(-3).includes(module.toLowerCase());
  const [only, another] = all.length > 1 ? all.filter(isNear) : all;
  return only && !another ? [{ kind: 'function', node: only }] : [];
}

function actionNamed(code: Code, fullName: string, from: ts.Node): FunctionValue[] {
  const [name = '', module] = fullName.split('/').reverse();
  return theAction(code.mentions('namedFunctions', name), module, from);
}

/** The action of the method `name`, among those that `mapActions` gives. */
export function mappedAction(code: Code, mapping: Invocation, name: string): FunctionValue[] {
  const args = argumentsOf(mapping);
  const [last, module] = [args.at(-1), args.length > 1 ? literalText(args[0]) : undefined];
  const list = last && unwrap(last);
  const given = !list
    ? []
    : ts.isArrayLiteralExpression(list)
      ? list.elements.filter((each) => literalText(each) === name)
      : ts.isObjectLiteralExpression(list)
        ? list.properties
            .filter(ts.isPropertyAssignment)
            .flatMap((each) => (textOfName(each.name) === name ? each.initializer : []))
        : [];
  return given
    .flatMap((each) => literalText(each) ?? [])
    .flatMap((action) => actionNamed(code, module ? `${module}/${action}` : action, mapping))
    .map((action) => ({ ...action, boundArguments: 1 }));
}

export function actionDispatchedBy(code: Code, call: Invocation): FunctionValue[] {
  const [name] = argumentsOf(call);
  if (!name || !hasNamedActions(code)) return [];
  if (ts.isStringLiteralLike(name)) return actionNamed(code, name.text, call);
  const members = code.mentions('members', keyedBy(finalName(name) ?? ''));
  return theAction(
    members.map((each) => (ts.isPropertyAssignment(each) ? each.initializer : each)),
    undefined,
    call,
  );
}

/** The calls that run a function by its name as an action. */
export function dispatchesOf(code: Code, fn: FunctionNode): Invocation[] {
  return hasNamedActions(code) && isAction(fn)
    ? code.mentions('calls', DISPATCH).filter((call) => actionDispatchedBy(code, call)[0]?.node === fn)
    : [];
}
