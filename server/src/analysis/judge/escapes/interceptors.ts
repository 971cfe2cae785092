import { ts } from 'ts-morph';
import {
  INTERCEPTORS,
  NO_FAILURE,
  STORES_ERROR,
  TELLS_USER,
  type Interceptor,
} from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { memberOf } from '../../resolve/member-lookup';
import type { Resolver } from '../../resolve/resolver';
import { isFunctionValue } from '../../resolve/value';
import { finalName } from '../../syntax/names';
import { argumentsOf, findAll, isInvocation, type FunctionNode, type Invocation } from '../../syntax/nodes';
import type { Court } from './court';

/** `if (error.status === 401)`: the client's other failures stay untold. */
function isForOneStatus(node: ts.Node): boolean {
  const isBranch = (each: ts.Node): boolean =>
    ts.isSourceFile(each)
      ? false
      : ts.isIfStatement(each.parent) &&
        each.parent.thenStatement === each &&
        /===? ?(4\d\d\b|[\w.]*(unauthorized|forbidden))/i.test(each.parent.expression.getText());
  return ts.findAncestor(node, isBranch) !== undefined;
}

function handlersGivenTo(
  resolver: Resolver,
  call: Invocation,
  { argument, option = [] }: Interceptor,
): FunctionNode[] {
  const given = argumentsOf(call)[argument];
  return option
    .reduce(
      (values, key) => values.flatMap((value) => memberOf(resolver, value, key, resolver.start())),
      given ? [...resolver.valuesOf(given)] : [],
    )
    .filter(isFunctionValue)
    .map(({ node }) => node);
}

/** Itself, or through a helper of the project's. */
export function tellsOfAnyFailure(resolver: Resolver, code: ts.Node, mayDelegate: boolean = true): boolean {
  return findAll(code, ts.isCallExpression).some(
    (call) =>
      !isForOneStatus(call) &&
      !NO_FAILURE.test(finalName(call.expression) ?? '') &&
      (TELLS_USER.test(call.expression.getText()) ||
        STORES_ERROR.test(call.getText()) ||
        (finalName(call.expression) === 'show' && call.arguments.length > 0) ||
        (mayDelegate &&
          resolver
            .functionsOf(call.expression)
            .some(({ node }) => tellsOfAnyFailure(resolver, node.body, false)))),
  );
}

/** Whether the application shows its user each failure of this request's client, before it hands the failure on. */
export function isShownByInterceptor({ code, packages, resolver }: Court, request: ts.Node): boolean {
  if (!isInvocation(request)) return false;
  const names = resolver.apiNamesOf(request.expression);
  const home = packages.ownerOf(request.getSourceFile().fileName);
  return INTERCEPTORS.filter(({ requests }) => matchesAny(requests, names)).some((interceptor) =>
    code
      .mentions('calls', interceptor.call)
      .filter((call) => {
        const source = call.getSourceFile();
        return (
          packages.ownerOf(source.fileName) === home && interceptor.inFilesWith?.test(source.text) !== false
        );
      })
      .flatMap((call) => handlersGivenTo(resolver, call, interceptor))
      .some((handler) => tellsOfAnyFailure(resolver, handler.body)),
  );
}
