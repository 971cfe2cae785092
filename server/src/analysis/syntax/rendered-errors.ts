import { ts } from 'ts-morph';
import { indexOf } from './file-index';
import { finalName } from './names';
import {
  branchesOf,
  callTaking,
  contains,
  isDereferenced,
  isIdentifierNamed,
  isInlineFunction,
  mentionsOf,
  unwrap,
  withWrappers,
  type FunctionNode,
} from './nodes';
import { unitAround, type Unit } from './units';

/** `catch (error) { setProblem(error); }`, in a component that draws `<p>{problem}</p>`. React throws on such a child. */
export interface RenderedError {
  component: Unit;
  /** The call that makes the state. */
  hook: ts.CallExpression;
  state: string;
  /** The call of the setter, and what it is given. */
  storing: ts.CallExpression;
  error: ts.Expression;
  handler: ts.CatchClause | FunctionNode;
}

/** `{value}`, `{shown && value}` or `{value || 'none'}`, between tags. */
function isChild(value: ts.Node): boolean {
  const node = withWrappers(value);
  const { parent } = node;
  if (ts.isJsxExpression(parent)) return ts.isJsxElement(parent.parent) || ts.isJsxFragment(parent.parent);
  return branchesOf(parent)?.some((branch) => branch === node) === true && isChild(parent);
}

/** Code that reads a member of a value, or asks what it is, expects more than text. */
function isExamined(use: ts.Node): boolean {
  const { parent } = withWrappers(use);
  return (
    isDereferenced(use) ||
    ts.isPropertyAccessExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isCallExpression(parent) ||
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword)
  );
}

/** The catch whose error this is, if no test of that error stands between them. */
function handlerOf(error: ts.Expression): RenderedError['handler'] | undefined {
  const name = unwrap(error).getText();
  const found = ts.findAncestor(error, (each) =>
    ts.isIfStatement(each) || ts.isConditionalExpression(each)
      ? mentionsOf(ts.isIfStatement(each) ? each.expression : each.condition, name).length > 0 && 'quit'
      : ts.isCatchClause(each) || ts.isFunctionLike(each),
  );
  if (found && ts.isCatchClause(found))
    return isIdentifierNamed(found.variableDeclaration?.name, name) ? found : undefined;
  const taker = found && callTaking(found);
  return taker &&
    finalName(taker.expression) === 'catch' &&
    isInlineFunction(found) &&
    isIdentifierNamed(found.parameters[0]?.name, name)
    ? found
    : undefined;
}

function renderedErrorsOf(hook: ts.CallExpression): RenderedError[] {
  const { parent } = hook;
  if (!ts.isVariableDeclaration(parent) || !ts.isArrayBindingPattern(parent.name)) return [];
  const [state = '', setter = ''] = parent.name.elements.map((each) => each.getText());
  const component = unitAround(hook);
  const stored = (indexOf(hook.getSourceFile()).calls.get(setter) ?? []).flatMap((storing) => {
    const [error] = storing.arguments ?? [];
    const handler =
      contains(component, storing) && error && ts.isIdentifier(unwrap(error)) && handlerOf(error);
    return handler && ts.isCallExpression(storing) ? { component, hook, state, storing, error, handler } : [];
  });
  if (stored.length === 0) return [];
  // A catch's own variable often has the name of the state.
  const isCaught = (use: ts.Identifier): boolean =>
    ts.findAncestor(use, (each) =>
      each === component
        ? 'quit'
        : ts.isCatchClause(each)
          ? isIdentifierNamed(each.variableDeclaration?.name, state)
          : ts.isFunctionLike(each) && each.parameters.some(({ name }) => isIdentifierNamed(name, state)),
    ) !== undefined;
  const uses = mentionsOf(component, state).filter((use) => !isCaught(use));
  return uses.some(isChild) && !uses.some(isExamined) ? stored : [];
}

export function renderedErrorsIn(source: ts.SourceFile): RenderedError[] {
  const { calls, elements } = indexOf(source);
  return (elements.size > 0 ? (calls.get('useState') ?? []) : [])
    .filter(ts.isCallExpression)
    .flatMap(renderedErrorsOf);
}
