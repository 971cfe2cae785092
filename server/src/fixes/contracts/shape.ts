import { ts } from 'ts-morph';

export type Literal = string | number | boolean | null | undefined;

export interface ObjectShape {
  kind: 'object';
  /** The name of its declared type. */
  name?: string;
  fields: Map<string, Shape>;
  /** What every member is, for a type with an index signature. */
  values?: Shape;
}

/** What a check must accept. Objects can refer to themselves. */
export type Shape =
  | { kind: 'anything' }
  /** `numeric` is text that holds a number. */
  | { kind: 'string' | 'number' | 'boolean' | 'bigint' | 'numeric' }
  | { kind: 'literal'; value: Literal }
  | { kind: 'array'; item: Shape }
  | { kind: 'tuple'; items: Shape[] }
  | { kind: 'union'; members: Shape[] }
  | ObjectShape;

export const ANYTHING: Shape = { kind: 'anything' };
export const UNDEFINED: Shape = { kind: 'literal', value: undefined };

const MAX_DEPTH = 12;
const MAX_OBJECTS = 40;
const PRIMITIVES = [
  [ts.TypeFlags.StringLike, 'string'],
  [ts.TypeFlags.NumberLike, 'number'],
  [ts.TypeFlags.BooleanLike, 'boolean'],
  [ts.TypeFlags.BigIntLike, 'bigint'],
] as const;

export function unionOf(shapes: readonly Shape[]): Shape {
  const all = shapes.flatMap((shape) => (shape.kind === 'union' ? shape.members : [shape]));
  if (all.some(({ kind }) => kind === 'anything')) return ANYTHING;
  const has = (value: Literal): boolean =>
    all.some((each) => each.kind === 'literal' && each.value === value);
  const merged = all.map((each): Shape =>
    each.kind === 'literal' && typeof each.value === 'boolean' && has(!each.value)
      ? { kind: 'boolean' }
      : each,
  );
  const identity = (shape: Shape): unknown =>
    shape.kind === 'literal'
      ? `${typeof shape.value} ${shape.value}`
      : Object.keys(shape).length === 1
        ? shape.kind
        : shape;
  const members = [...new Map(merged.map((each) => [identity(each), each])).values()];
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? ANYTHING);
}

/** What can be checked of a type. Functions and instances of classes cannot be told from their shape. */
export function shapeOfType(checker: ts.TypeChecker, root: ts.Type): Shape {
  const objects = new Map<ts.Type, ObjectShape>();

  const fieldOf = (member: ts.Symbol, depth: number): Shape => {
    // Without strictNullChecks the type has lost what its declaration says.
    const written = (member.valueDeclaration as ts.PropertySignature | undefined)?.type;
    const nullish = (written && ts.isUnionTypeNode(written) ? written.types : []).map((each) =>
      each.getText(written?.getSourceFile()),
    );
    return unionOf([
      convert(checker.getTypeOfSymbol(member), depth),
      ...(nullish.includes('null') ? [{ kind: 'literal', value: null } as const] : []),
      ...(member.flags & ts.SymbolFlags.Optional || nullish.includes('undefined') ? [UNDEFINED] : []),
    ]);
  };

  const convertObject = (type: ts.Type, depth: number): Shape => {
    const members = type.getProperties();
    const isCode = (each: ts.Type): boolean =>
      each.getCallSignatures().length + each.getConstructSignatures().length > 0;
    const isInstance =
      (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class ||
      members.some(({ flags }) => flags & ts.SymbolFlags.Method);
    const values = type.getStringIndexType();
    if (isCode(type) || isInstance || objects.size >= MAX_OBJECTS || (members.length === 0 && !values))
      return ANYTHING;
    const name = type.aliasSymbol?.name ?? type.getSymbol()?.name;
    const shape: ObjectShape = {
      kind: 'object',
      name: name?.startsWith('__') ? undefined : name,
      fields: new Map(),
    };
    objects.set(type, shape);
    for (const member of members)
      if (!member.name.startsWith('__@')) shape.fields.set(member.name, fieldOf(member, depth));
    if (values) shape.values = convert(values, depth);
    return shape;
  };

  function convert(type: ts.Type, outerDepth: number): Shape {
    const depth = outerDepth + 1;
    const known = objects.get(type);
    if (known) return known;
    if (depth > MAX_DEPTH || type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never))
      return ANYTHING;
    if (type.isUnion()) return unionOf(type.types.map((each) => convert(each, outerDepth)));
    if (type.isStringLiteral() || type.isNumberLiteral()) return { kind: 'literal', value: type.value };
    if (type.flags & ts.TypeFlags.BooleanLiteral)
      return { kind: 'literal', value: checker.typeToString(type) === 'true' };
    if (type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Void)) return UNDEFINED;
    if (type.flags & ts.TypeFlags.Null) return { kind: 'literal', value: null };
    const parts = type.isIntersection() ? type.types : [type];
    const primitive = PRIMITIVES.find(([flags]) => parts.some((part) => part.flags & flags));
    if (primitive) return { kind: primitive[1] };
    if (checker.isTupleType(type) || checker.isArrayType(type)) {
      const items = checker.getTypeArguments(type as ts.TypeReference).map((each) => convert(each, depth));
      const isFixed =
        checker.isTupleType(type) && (type as ts.TupleTypeReference).target.minLength === items.length;
      return isFixed ? { kind: 'tuple', items } : { kind: 'array', item: unionOf(items) };
    }
    return type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)
      ? convertObject(type, depth)
      : ANYTHING;
  }

  return convert(root, 0);
}

/** The same for data that arrives as text, where a number is still its digits. */
export function asText(shape: Shape): Shape {
  if (shape.kind === 'number') return { kind: 'numeric' };
  if (shape.kind === 'boolean') return ANYTHING;
  if (shape.kind === 'literal' && shape.value !== undefined && shape.value !== null)
    return { kind: 'literal', value: String(shape.value) };
  if (shape.kind === 'union') return unionOf(shape.members.map(asText));
  if (shape.kind !== 'object') return shape;
  return {
    ...shape,
    fields: new Map(
      [...shape.fields].map(([name, field]) => [name, field.kind === 'object' ? ANYTHING : asText(field)]),
    ),
  };
}
