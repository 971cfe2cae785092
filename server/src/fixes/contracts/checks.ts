import { ts } from 'ts-morph';
import { mainScriptOf } from '../../workspace/components/script-map';
import type { Analysis } from '../../analysis/analysis';
import { handlerModuleFor } from '../../analysis/judge/programs/handler-modules';
import { errorNameAt } from '../answers/catching';
import { insert, type Edit, type FixContext } from '../text/fix';
import { canImport, importName, type Imported } from '../text/imports';
import { nested, quoted, render, type Lines } from '../text/style';
import { AssertionFunctions } from './assertion-functions';
import {
  accessOf,
  conditionOf,
  dialectOf,
  expectationOf,
  isPlainName,
  isSimple,
  throwing,
  type Dialect,
  type Requirement,
} from './conditions';
import type { Shape } from './shape';

const MAX_INLINE_FIELDS = 4;

/** A value to check: the expression that gives it, and what a message calls it. */
export interface Checked {
  text: string;
  label: string;
  shape: Shape;
  /** Its static type, and the declared type that the shape came from. */
  type: ts.Type;
  declared?: ts.Type;
  /** Only what would throw is to be turned away, and a read from a list or a text does not. */
  isLenient?: boolean;
}

/** What to do with bad data, given an expression for the reason. Without one, the check throws. */
export type Refusal = ((message: string) => Lines) | undefined;

/** `releaseAssert`, where the project has it. */
export function assertionFor(analysis: Analysis, source: ts.SourceFile): Imported | undefined {
  const module = handlerModuleFor(analysis, source);
  if (!module?.text.includes('function releaseAssert') || !canImport(analysis, source, module))
    return undefined;
  return importName(analysis, source, 'releaseAssert', { file: module.fileName });
}

/** Code that is sure to have run before this statement has read a member of the value, which thus cannot be missing. */
function isReadBefore(statement: ts.Node, value: string): boolean {
  const reads = (node: ts.Node | undefined): boolean =>
    node !== undefined &&
    (ts.isBinaryExpression(node)
      ? reads(node.left)
      : ts.isPropertyAccessExpression(node) && !node.questionDotToken && node.expression.getText() === value);
  const hasRead = (earlier: ts.Node): boolean =>
    ts.isVariableStatement(earlier)
      ? earlier.declarationList.declarations.some(({ initializer }) => reads(initializer))
      : (ts.isIfStatement(earlier) || ts.isSwitchStatement(earlier)) && reads(earlier.expression);
  const followsRead = ({ parent, pos }: ts.Node): boolean | 'quit' =>
    ts.isFunctionLike(parent) || ts.isSourceFile(parent)
      ? 'quit'
      : ts.isBlock(parent)
        ? parent.statements.some((each) => each.end <= pos && hasRead(each))
        : hasRead(parent);
  return ts.findAncestor(statement, followsRead) !== undefined;
}

function inlineRequirements(
  dialect: Dialect,
  { text, label, shape, type, isLenient }: Checked,
  isPresent: boolean,
): Requirement[] | undefined {
  const requirement = (part: Shape, value: string, name: string): Requirement =>
    isLenient && part.kind === 'object'
      ? { holds: value, fails: `!${value}`, message: quoted(dialect, `${name} is missing`) }
      : {
          holds: conditionOf(dialect, part, value, true),
          fails: conditionOf(dialect, part, value, false),
          message: quoted(dialect, `${name} must be ${expectationOf(part)}`),
        };
  if (isSimple(shape)) return [requirement(shape, text, label)];
  if (shape.kind !== 'object' || shape.values) return undefined;
  const fields = [...shape.fields].filter(([, { kind }]) => kind !== 'anything');
  const isReadable = (name: string): boolean =>
    !dialect.isTypeScript ||
    (type.flags & ts.TypeFlags.Any) !== 0 ||
    (!type.isUnion() && (type.getProperty(name) ?? type.getStringIndexType()) !== undefined);
  if (
    fields.length > MAX_INLINE_FIELDS ||
    !fields.every(([name, field]) => isSimple(field) && isReadable(name))
  )
    return undefined;
  const isRequired = ([, field]: [string, Shape]): boolean =>
    !(field.kind === 'union' ? field.members : [field]).some(
      (each) => each.kind === 'literal' && each.value === undefined,
    );
  // `?.` on a required field also turns away a value that is no object. `length` is one that text has too.
  const [first] = fields;
  const coversOwner =
    first &&
    isRequired(first) &&
    first[0] !== 'length' &&
    isPlainName(first[0]) &&
    !(first[0] in String.prototype);
  return [
    ...(coversOwner ? [] : [requirement({ kind: 'object', fields: new Map() }, text, label)]),
    ...fields.map(([name, field], position) =>
      requirement(
        field,
        accessOf(dialect, text, name, coversOwner && position === 0 && !isPresent),
        `${label}.${name}`,
      ),
    ),
  ];
}

/** The declared type by a name that the top level of the file knows, where telling the compiler changes nothing else. */
function assertedName(
  { code: { checker } }: Analysis,
  source: ts.SourceFile,
  { type, declared }: Checked,
): string | undefined {
  const name = declared && checker.typeToString(declared);
  if (!name || type !== declared || !isPlainName(name)) return undefined;
  return checker.resolveName(name, source, ts.SymbolFlags.Type | ts.SymbolFlags.Alias, true)
    ? name
    : undefined;
}

/** Writes checks for one place, with the functions that larger shapes need at the end of the file. */
export class CheckWriter {
  private readonly dialect: Dialect;
  private readonly assertion: Imported | undefined;
  private readonly functions: AssertionFunctions;
  private usesAssertion = false;

  constructor(
    private readonly context: FixContext,
    private readonly place: ts.Node,
  ) {
    const source = place.getSourceFile();
    this.dialect = dialectOf(context.analysis, source);
    this.assertion = assertionFor(context.analysis, source);
    this.functions = new AssertionFunctions(this.dialect, source, this.assertion?.name);
  }

  linesFor(checked: Checked, refuse?: Refusal): Lines {
    if (checked.shape.kind === 'anything') return [];
    const inline = inlineRequirements(this.dialect, checked, isReadBefore(this.place, checked.text));
    this.usesAssertion ||= !inline || !refuse;
    if (inline) {
      return inline.flatMap((each) =>
        refuse
          ? [`if (${each.fails}) {`, ...nested(refuse(each.message)), '}']
          : throwing(each, this.assertion?.name),
      );
    }
    const { analysis } = this.context;
    const type = assertedName(analysis, this.place.getSourceFile(), checked);
    const call = `${this.functions.nameFor(checked.shape, type ?? checked.label, type)}(${checked.text}, ${quoted(this.dialect, checked.label)});`;
    if (!refuse) return [call];
    const error = errorNameAt(this.context, this.place);
    const message = this.dialect.isTypeScript ? `(${error} as Error).message` : `${error}.message`;
    return ['try {', `\t${call}`, `} catch (${error}) {`, ...nested(refuse(message)), '}'];
  }

  /** What the lines need elsewhere in the file. */
  get edits(): Edit[] {
    const source = this.place.getSourceFile();
    const { lines } = this.functions;
    const end = source.text.slice(0, mainScriptOf(source).end).trimEnd().length;
    const functions =
      lines.length > 0 ? [insert(source, end, this.dialect.newline + render(this.dialect, lines, ''))] : [];
    return [...(this.usesAssertion ? (this.assertion?.edits ?? []) : []), ...functions];
  }
}
