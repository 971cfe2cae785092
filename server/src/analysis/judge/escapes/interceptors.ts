import { ts } from 'ts-morph';
import { INTERCEPTORS, TELLS_USER } from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { argumentsOf, findAll, isInvocation } from '../../syntax/nodes';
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

/** Whether the application shows its user each failure of this request's client, before it hands the failure on. */
export function isShownByInterceptor({ code, packages, resolver }: Court, request: ts.Node): boolean {
  if (!isInvocation(request)) return false;
  const names = resolver.apiNamesOf(request.expression);
  const home = packages.ownerOf(request.getSourceFile().fileName);
  return INTERCEPTORS.filter(({ requests }) => matchesAny(requests, names)).some(
    ({ call, argument, inFilesWith }) =>
      code
        .mentions('calls', call)
        .filter((each) => {
          const { fileName, text } = each.getSourceFile();
          return packages.ownerOf(fileName) === home && inFilesWith.test(text);
        })
        .flatMap((each) => argumentsOf(each).slice(argument, argument + 1))
        .flatMap((handler) => resolver.functionsOf(handler))
        .flatMap(({ node }) => findAll(node.body, ts.isCallExpression))
        .some((each) => TELLS_USER.test(each.expression.getText()) && !isForOneStatus(each)),
  );
}
