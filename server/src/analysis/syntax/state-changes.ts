import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import { dottedName, finalName } from './names';
import { findAll, isAssignment, isNullish, literalText, unwrap } from './nodes';

/** `setBusy(true)`, `button.disabled = true`, or one member of `this.setState({ … })`. */
export interface StateChange {
  node: ts.CallExpression | ts.BinaryExpression;
  /** The setter, or what is assigned to. */
  holder: ts.Expression;
  /** The same for all changes of one piece of state. */
  target: string;
  value: ts.Expression;
  /** The statement that makes this change, and no other. */
  statement: string;
}

const known = new WeakMap<ts.Node, StateChange[]>();

export function isTrue({ value }: StateChange): boolean {
  return value.kind === ts.SyntaxKind.TrueKeyword;
}

export function isFalse({ value }: StateChange): boolean {
  return value.kind === ts.SyntaxKind.FalseKeyword;
}

function isNothing(value: ts.Expression): boolean {
  if (ts.isObjectLiteralExpression(value))
    return value.properties.every((each) => ts.isPropertyAssignment(each) && isNothing(each.initializer));
  return isNullish(value) || literalText(value) === '' || /^(false|0|\[\])$/.test(value.getText());
}

/** Whether it leaves the state with nothing in it. */
export function isReset({ value }: StateChange): boolean {
  return isNothing(value);
}

function changesBy(node: ts.CallExpression | ts.BinaryExpression): StateChange[] {
  const [holder, given] = ts.isCallExpression(node)
    ? [node.expression, node.arguments.length === 1 ? node.arguments[0] : undefined]
    : [node.left, node.right];
  const target = given && dottedName(holder);
  if (!given || !target) return [];
  const value = unwrap(given);
  // A store's `set` takes the same form.
  if ((finalName(holder) === 'setState' || target === 'set') && ts.isObjectLiteralExpression(value))
    return value.properties.filter(ts.isPropertyAssignment).map((member) => ({
      node,
      holder,
      target: `${target} ${member.name.getText()}`,
      value: member.initializer,
      statement: `${holder.getText()}({ ${member.getText()} });`,
    }));
  const change = {
    node,
    holder,
    target,
    value,
    get statement() {
      return `${node.getText()};`;
    },
  };
  const isSetter = ts.isIdentifier(holder) && /^set[A-Z]/.test(holder.text);
  return !ts.isCallExpression(node) || isSetter || isTrue(change) || isFalse(change) ? [change] : [];
}

/** In the order of the text, with those of nested functions. */
export function stateChangesIn(unit: ts.Node): StateChange[] {
  const mayChange = (node: ts.Node): node is ts.CallExpression | ts.BinaryExpression =>
    ts.isCallExpression(node) || isAssignment(node);
  return cached(known, unit, () => findAll(unit, mayChange).flatMap(changesBy));
}
