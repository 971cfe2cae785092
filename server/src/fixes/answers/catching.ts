import { ts } from 'ts-morph';
import { referenceName } from '../../analysis/syntax/names';
import { enclosingFunction, isFunctionNode } from '../../analysis/syntax/nodes';
import type { Edit, FixContext } from '../text/fix';
import { responseAt } from './responses';
import type { CatchClause } from '../text/blocks';
import { nested, styleOf, type Lines } from '../text/style';

/** A catch clause that reports and responds, with the edits elsewhere that it depends on. */
export interface Catching extends CatchClause {
  edits: Edit[];
}

/** The catch's variable must not hide a parameter, nor anything else that is in scope. */
export function errorNameAt({ analysis }: FixContext, place: ts.Node): string {
  const isFree = (name: string): boolean =>
    !analysis.code.checker.resolveName(name, place, ts.SymbolFlags.Value, true);
  return ['error', 'caught', 'failure'].find(isFree) ?? 'caughtError';
}

export function catchingAt(context: FixContext, place: ts.Node, where: string): Catching | undefined {
  const source = place.getSourceFile();
  const error = errorNameAt(context, place);
  const response = responseAt(context.analysis, place, error);
  if (!response) return undefined;
  return {
    error,
    lines: [context.reporter.statement(source, error, where), ...response.lines],
    edits: [...response.edits, ...context.reporter.prepare(source)],
  };
}

/** The clause as a callback, after `before` and closed by `after`. */
export function asCallback(
  source: ts.SourceFile,
  { error, lines }: CatchClause,
  before: string,
  after: string,
  type: string = 'unknown',
): Lines {
  const parameter = styleOf(source).isTypeScript && type ? `${error}: ${type}` : error;
  return [`${before}(${parameter}) => {`, ...nested(lines), `}${after}`];
}

/** Names the work at a place for a report: by its entry point, else by its function. */
export function placeName({ analysis }: FixContext, place: ts.Node): string | undefined {
  const entry =
    (isFunctionNode(place) ? analysis.entries.ofFunction(place)[0] : undefined) ??
    analysis.entries.around(place)[0];
  if (entry) return entry.name;
  for (let fn = enclosingFunction(place); fn; fn = enclosingFunction(fn)) {
    const name = referenceName(fn);
    if (name) return name;
  }
  return analysis.entries.mainOf(place.getSourceFile())?.name;
}
