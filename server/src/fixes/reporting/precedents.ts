import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { dottedName, finalName, textOfName } from '../../analysis/syntax/names';
import { argumentsOf, callTaking, isFunctionNode, parametersOf, unwrap } from '../../analysis/syntax/nodes';
import { OBSERVABLES } from '../../hosts/apis/protocols';
import { append, cached } from '../../workspace/collections';
import { asError, asMessage } from '../text/errors';
import { dependOnText } from '../../workspace/watching';

/** So many calls of one kind show how a project does a thing. */
export const HABIT = 3;
const MODELS_OF_A_KIND = 8;

/** The name of the error in the catch, or the failure callback, around a node. */
export function caughtNameAt(node: ts.Node): string | undefined {
  for (let each = node.parent; each; each = each.parent) {
    if (ts.isCatchClause(each)) return textOfName(each.variableDeclaration?.name) ?? '';
    if (!isFunctionNode(each)) continue;
    const taker = callTaking(each);
    const isHandler = taker
      ? finalName(taker.expression) === 'catch' ||
        (finalName(taker.expression) === OBSERVABLES.end &&
          taker.arguments?.[OBSERVABLES.errorArgument] === each)
      : ts.isPropertyAssignment(each.parent) && /^(onError|error)$/.test(each.parent.name.getText());
    return isHandler ? (textOfName(each.parameters[0]?.name) ?? '') : undefined;
  }
  return undefined;
}

export function isCaughtError(argument: ts.Expression): boolean {
  return unwrap(argument).getText() === caughtNameAt(argument);
}

/** A type whose package is not installed counts as `any` here, but not in the project's own build. */
function asksForType({ resolver }: Analysis, model: ts.Expression): boolean {
  const call = callTaking(model);
  const position = call ? argumentsOf(call).indexOf(model) : -1;
  const types = (call ? resolver.functionsOf(call.expression) : []).flatMap(
    ({ node }) => parametersOf(node)[position]?.type ?? [],
  );
  const stated = types.length === 0 && ts.isAsExpression(model) ? [model.type] : types;
  return stated.some((type) => !/\b(any|unknown)\b/.test(type.getText()) && /\bError\b/.test(type.getText()));
}

/** The error in the form that this argument's slot takes. */
export function errorFor(
  analysis: Analysis,
  model: ts.Expression,
  source: ts.SourceFile,
  error: string,
): string {
  const { code } = analysis;
  const type = code.checker.getContextualType(model)?.getNonNullableType();
  const isAnything =
    !type ||
    (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0 ||
    code.checker.typeToString(type) === '{}';
  if (isAnything) return asksForType(analysis, model) ? asError(source, error) : error;
  return type.flags & ts.TypeFlags.StringLike ? asMessage(source, error) : asError(source, error);
}

/** Whether another file is the project's own work, for the same package and runtime. */
export function isNeighbour(
  { packages, programs }: Analysis,
  file: ts.SourceFile,
  source: ts.SourceFile,
): boolean {
  return (
    file !== source &&
    packages.ownerOf(file.fileName) === packages.ownerOf(source.fileName) &&
    programs.runtimeOf(file) === programs.runtimeOf(source) &&
    !programs.isForeign(file)
  );
}

/**
 * The calls that new code at a place could take after: first those of its own file, the nearest first, and then
 * those of its package and runtime, the commonest first.
 */
export function likeliestModels(
  analysis: Analysis,
  calls: readonly ts.CallExpression[],
  place: ts.Node,
): ts.CallExpression[] {
  const source = place.getSourceFile();
  // Which call is nearest can change with any edit of the file.
  dependOnText(source.fileName);
  const own = calls.filter((call) => call.getSourceFile() === source);
  const groups = new Map<string, ts.CallExpression[]>();
  const neighbours = new Map<ts.SourceFile, boolean>();
  for (const call of calls) {
    const file = call.getSourceFile();
    if (cached(neighbours, file, () => isNeighbour(analysis, file, source)))
      append(groups, dottedName(call.expression) ?? '', call);
  }
  return [
    ...own.sort((a, b) => Math.abs(a.pos - place.pos) - Math.abs(b.pos - place.pos)),
    ...[...groups.values()]
      .sort((a, b) => b.length - a.length)
      .flatMap((group) => group.slice(0, MODELS_OF_A_KIND)),
  ];
}

/** Whether an argument is plainly words. */
export function isText(argument: ts.Expression): boolean {
  return (
    ts.isStringLiteralLike(argument) ||
    ts.isTemplateExpression(argument) ||
    /^(message|stack)$/.test(finalName(argument) ?? '') ||
    (ts.isBinaryExpression(argument) && (isText(argument.left) || isText(argument.right)))
  );
}
