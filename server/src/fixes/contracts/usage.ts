import { ts } from 'ts-morph';
import { isTextual, type DataUse, type Need } from '../../analysis/judge/contracts/data';
import { contains, findOwn } from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import { ANYTHING, asText, shapeOfType, UNDEFINED, unionOf, type Shape } from './shape';

const ARRAY: Shape = { kind: 'array', item: ANYTHING };

function shapeOfNeed(checker: ts.TypeChecker, { need, datum }: DataUse): Shape {
  if (datum.holds === 'number') return { kind: 'numeric' };
  const shapes: Record<Extract<Need, string>, Shape> = {
    string: { kind: 'string' },
    number: { kind: 'number' },
    array: ARRAY,
    sequence: isTextual(datum) ? { kind: 'string' } : unionOf([{ kind: 'string' }, ARRAY]),
    scalar: unionOf([{ kind: 'string' }, { kind: 'number' }]),
    object: { kind: 'object', fields: new Map() },
    something: ANYTHING,
  };
  const shape = datum.type
    ? shapeOfType(checker, datum.type)
    : typeof need === 'string'
      ? shapes[need]
      : shapeOfType(checker, need);
  return isTextual(datum) ? asText(shape) : shape;
}

/** Whether a use runs every time that the statement does, or only when its own field is there. */
function necessityOf({ site, datum }: DataUse, statement: ts.Node): 'always' | 'if-present' | 'sometimes' {
  const field = datum.path.at(-1) ?? '';
  let necessity: 'always' | 'if-present' = datum.isOptional ? 'if-present' : 'always';
  for (
    let node = site;
    node.parent && node !== statement && node.parent !== statement.parent;
    node = node.parent
  ) {
    const { parent } = node;
    const condition = ts.isIfStatement(parent)
      ? parent.expression
      : ts.isConditionalExpression(parent)
        ? parent.condition
        : ts.isBinaryExpression(parent) && /^(&&|\|\||\?\?)$/.test(parent.operatorToken.getText())
          ? parent.left
          : undefined;
    if (ts.isCaseOrDefaultClause(parent) || ts.isCatchClause(parent)) return 'sometimes';
    if (!condition || condition === node) continue;
    if (!field || !condition.getText().includes(field)) return 'sometimes';
    necessity = 'if-present';
  }
  return necessity;
}

/** What the code from a statement on takes the data at `base` for. */
export function shapeOfUses(
  checker: ts.TypeChecker,
  uses: readonly DataUse[],
  base: readonly string[],
  statement: ts.Node,
): Shape {
  const exits = findOwn(statement.parent, ts.isReturnStatement).filter(({ pos }) => pos >= statement.end);
  const relevant = uses
    .filter(
      ({ datum, site }) =>
        base.every((step, depth) => datum.path[depth] === step) &&
        site.end > statement.pos &&
        contains(statement.parent, site),
    )
    // After an early return, the data may be of another kind.
    .filter(({ site }) => exits.every(({ end }) => site.pos < end))
    .map((use) => ({ use, necessity: necessityOf(use, statement) }))
    .filter(({ necessity }) => necessity !== 'sometimes');

  const build = (below: typeof relevant, depth: number): Shape => {
    const own = below
      .filter(({ use }) => use.datum.path.length === depth)
      .map(({ use }) => shapeOfNeed(checker, use));
    const steps = unique(below.flatMap(({ use }) => use.datum.path[depth] ?? []));
    const inner = (step: string): Shape =>
      build(
        below.filter(({ use }) => use.datum.path[depth] === step),
        depth + 1,
      );
    const declared = own.find((each) => each.kind === 'object' && each.fields.size > 0);
    const shape: Shape =
      declared ??
      (steps.includes('[]') && own.some(({ kind }) => kind === 'array')
        ? { kind: 'array', item: inner('[]') }
        : steps.length > 0
          ? {
              kind: 'object',
              fields: new Map(steps.filter((step) => step !== '[]').map((step) => [step, inner(step)])),
            }
          : (own.find(({ kind }) => kind !== 'anything' && kind !== 'union') ??
            own.find(({ kind }) => kind === 'union') ??
            ANYTHING));
    const isOptional =
      below.every(({ necessity }) => necessity === 'if-present') && (depth > 0 || steps.length === 0);
    return isOptional
      ? unionOf([
          shape,
          UNDEFINED,
          ...(below.some(({ use }) => isTextual(use.datum))
            ? []
            : [{ kind: 'literal', value: null } as const]),
        ])
      : shape;
  };
  return relevant.length > 0 ? build(relevant, base.length) : ANYTHING;
}
