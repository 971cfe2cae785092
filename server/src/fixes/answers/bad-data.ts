import { ts } from 'ts-morph';
import { parameterShift, type HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { wrappedFunctions } from '../../analysis/judge/entries/wrappers';
import { enclosingFunction, isFunctionNode, type FunctionNode } from '../../analysis/syntax/nodes';
import type { Edit, FixContext } from '../text/fix';
import { isVisible, parameterAt } from '../text/parameters';
import { returnsItsAnswers } from '../text/returns';
import type { Lines } from '../text/style';
import { doubtAboutRefusal } from './fall-throughs';
import { answersInText, refusalBodyAt } from './refusal-forms';

export interface HostRefusal {
  /** Takes an expression for the reason. */
  refuse: (message: string) => Lines;
  edits: Edit[];
  doubt?: string;
}

/** Turns bad data away as the host does, and then leaves the function with `leave`. */
export function refuseAsHost(
  { analysis }: FixContext,
  entry: HandlerEntry,
  place: ts.Node,
  leave: string | undefined,
): HostRefusal | undefined {
  const body = refusalBodyAt(place, '$message') ?? '{ error: $message }';
  const statements = (entry.host.badData ?? []).map((line) => line.replace('$body', () => body));
  const isTheHandler = (fn: ts.Node): boolean =>
    fn === entry.handler.node || wrappedFunctions(analysis.resolver, entry).includes(fn as FunctionNode);
  const handler = ts.findAncestor(
    place,
    (node): node is FunctionNode => isFunctionNode(node) && isTheHandler(node),
  );
  const leaves = /^(return|throw) /.test(statements.at(-1) ?? '');
  if (!handler || (leaves ? handler !== enclosingFunction(place) : !leave)) return undefined;
  const shift = parameterShift(entry, handler);
  const position = /\$(\d)/.exec(statements.join())?.[1];
  const parameter =
    position === undefined
      ? undefined
      : parameterAt(
          analysis.code,
          handler,
          Number(position) + shift,
          entry.host.guard?.parameters ?? [],
          false,
        );
  if (position !== undefined && !(parameter && isVisible(analysis.code, parameter.name, handler, place)))
    return undefined;
  const inText = answersInText(place.getSourceFile()) && entry.host.badDataInText;
  const refuse = (message: string): Lines => {
    // A worked-out reason may quote the data, and a browser would read that as a page.
    const lines = ((/^['"]/.test(message) && inText) || statements).map((line) =>
      line.replace(/\$(\d|message)/g, (key) => (key === '$message' ? message : (parameter?.name ?? ''))),
    );
    if (leaves || !leave) return lines;
    const isReturned =
      returnsItsAnswers(enclosingFunction(place) ?? handler) && /^[\w$.]+\(/.test(lines.at(-1) ?? '');
    return isReturned ? lines.with(-1, `return ${lines.at(-1)}`) : [...lines, leave];
  };
  return { refuse, edits: parameter?.edits ?? [], doubt: doubtAboutRefusal(handler, place) };
}
