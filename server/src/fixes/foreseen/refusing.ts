import { ts } from 'ts-morph';
import { entriesOf } from '../../analysis/judge/escapes/starts';
import { isFunctionNode, type FunctionNode } from '../../analysis/syntax/nodes';
import { CHECKS_PASSWORD } from '../../hosts/apis/answers';
import { refuseAsHost } from '../answers/bad-data';
import { catchingFor, errorNameAt, type Catching } from '../answers/catching';
import { declarationOf, sceneOf } from '../answers/scene';
import type { FixContext } from '../text/fix';
import { returnIn } from '../text/returns';
import { quoted, styleOf } from '../text/style';

/** Why the work cannot be done, for a person, and as an HTTP status. */
export interface Objection {
  message?: string;
  /** Left out where the failure is not the client's doing. */
  status?: 400 | 404;
  /** What is missing is a row that the request asked for, though a callback gets it. */
  isSought?: boolean;
  /** There is an error to report, and none need be made. */
  isCaught?: boolean;
  /** An expression for the error, where a test has given one. */
  error?: string;
}

/** Leaves a handler at a statement. A client's own bad input is turned away; any other failure is reported. */
export function refusing(
  context: FixContext,
  fn: FunctionNode,
  statement: ts.Node,
  where: string,
  { message = '', status, isSought, isCaught, error: given }: Objection,
): Catching | undefined {
  const { analysis } = context;
  const text = quoted(styleOf(fn.getSourceFile()), message);
  const error = given ?? (isCaught ? errorNameAt(context, statement) : `new Error(${text})`);
  const leave = returnIn(analysis, fn);
  const scene = { ...sceneOf(context, fn), isNarrow: true };
  const catching = catchingFor(context, scene, where, error);
  if (!catching || !leave) return undefined;
  const route = ts.findAncestor(
    fn,
    (each) => isFunctionNode(each) && entriesOf(analysis, each).some(({ host }) => host.serves),
  );
  const [entry] = route && isFunctionNode(route) ? entriesOf(analysis, route) : [];
  // In a callback of the route's own request to another service, the data is that service's.
  const [listener] = entriesOf(analysis, fn);
  const isOfRequest =
    fn === route ||
    isSought ||
    (listener?.receiver && declarationOf(analysis.code, listener.receiver)?.parent === route);
  const isClientsFault = isOfRequest && status !== undefined && (scene.isBadInput || status === 404);
  if (status === 404 && route && CHECKS_PASSWORD.test(route.getText())) return undefined;
  const refusal =
    entry?.host.badData && catching.answers === 'caller' && isClientsFault
      ? refuseAsHost(context, entry, statement, leave)
      : undefined;
  if (!refusal)
    return { ...catching, lines: catching.endsProcess ? catching.lines : [...catching.lines, leave] };
  const clearings = (catching.flags ?? []).map(({ clearing }) => clearing.statement);
  const lines = refusal.refuse(text).map((line) => line.replace(/\b400\b/, String(status)));
  return {
    ...catching,
    error: '',
    lines: [...clearings, ...lines],
    edits: refusal.edits,
    doubt: catching.doubt ?? refusal.doubt,
    refusesRequest: true,
  };
}
