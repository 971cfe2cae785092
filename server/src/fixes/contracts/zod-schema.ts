import { nested, quoted, type Lines, type Style } from '../text/style';
import { isPlainName, literalOf } from './conditions';
import type { Literal, ObjectShape, Shape } from './shape';

/** The lines of a zod schema for a shape. Undefined for one that refers to itself, which zod cannot infer. */
export function zodSchemaOf(style: Style, z: string, root: Shape): Lines | undefined {
  const open = new Set<Shape>();
  let isRecursive = false;
  const write = (shape: Shape): string => {
    switch (shape.kind) {
      case 'anything':
        return `${z}.unknown()`;
      case 'numeric':
        return `${z}.coerce.number()`;
      case 'literal':
        return (shape.value ?? null) === null
          ? `${z}.${shape.value}()`
          : `${z}.literal(${literalOf(style, shape.value)})`;
      case 'array':
        return `${z}.array(${write(shape.item)})`;
      case 'tuple':
        return `${z}.tuple([${shape.items.map(write).join(', ')}])`;
      case 'union':
        return writeUnion(shape.members);
      case 'object':
        return writeObject(shape);
      default:
        return `${z}.${shape.kind}()`;
    }
  };
  const writeUnion = (members: Shape[]): string => {
    const has = (value: Literal): boolean =>
      members.some((each) => each.kind === 'literal' && each.value === value);
    const present = members.filter((each) => each.kind !== 'literal' || (each.value ?? null) !== null);
    const texts = present.flatMap((each) =>
      each.kind === 'literal' && typeof each.value === 'string' ? [quoted(style, each.value)] : [],
    );
    const [only = { kind: 'literal', value: null } as const] = present;
    const base =
      present.length <= 1
        ? write(only)
        : texts.length === present.length
          ? `${z}.enum([${texts.join(', ')}])`
          : `${z}.union([${present.map(write).join(', ')}])`;
    return `${base}${has(null) ? '.nullable()' : ''}${has(undefined) ? '.optional()' : ''}`;
  };
  const writeObject = (shape: ObjectShape): string => {
    isRecursive ||= open.has(shape);
    if (isRecursive) return '';
    open.add(shape);
    const fields = [...shape.fields]
      .filter(([, { kind }]) => kind !== 'anything')
      .flatMap(([name, field]) =>
        `${isPlainName(name) ? name : quoted(style, name)}: ${write(field)},`.split('\n'),
      );
    const values = shape.values && write(shape.values);
    open.delete(shape);
    if (values && fields.length === 0) return `${z}.record(${z}.string(), ${values})`;
    return fields.length === 0 ? `${z}.object({})` : [`${z}.object({`, ...nested(fields), '})'].join('\n');
  };
  const text = write(root);
  return isRecursive ? undefined : text.split('\n');
}
