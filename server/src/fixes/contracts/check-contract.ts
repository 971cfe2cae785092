import type { Reliance } from '../../analysis/judge/contracts/data';
import { indexOf } from '../../analysis/syntax/file-index';
import { enclosingFunction } from '../../analysis/syntax/nodes';
import type { Fix, FixContext } from '../text/fix';
import { countDeclarations, endOfPreamble, importName, insertAtTop, moduleKindOf } from '../text/imports';
import { freshName, nested, styleOf } from '../text/style';
import { CheckWriter } from './checks';
import { refusalAt, type Refusing } from './refusal';
import { subjectsOf, type Subjects } from './subjects';
import { zodSchemaOf } from './zod-schema';

function withZod(
  { analysis }: FixContext,
  { values, statement, place }: Subjects,
  { refuse, edits }: Refusing,
): Fix[] {
  const source = statement.getSourceFile();
  const [value, another] = values;
  const usesZod =
    'zod' in (analysis.packages.ownerOf(source.fileName)?.dependencies ?? {}) ||
    analysis.code.count('imports', 'zod') > 0;
  if (!value || another || !usesZod || !moduleKindOf(analysis, source)) return [];
  const hasZ = indexOf(source).imports.has('zod') && countDeclarations(source, 'z') === 1;
  const z = hasZ ? { name: 'z', edits: [] } : importName(analysis, source, 'z', { package: 'zod' });
  const schema = zodSchemaOf(styleOf(source), z.name, value.shape);
  if (!schema) return [];

  const base =
    (value.shape.kind === 'object' && value.shape.name) || (/\w+$/.exec(value.label)?.[0] ?? 'data');
  const name = freshName(source, [`${base.charAt(0).toLowerCase()}${base.slice(1)}Schema`]);
  const definition = `const ${name} = ${schema.join('\n')};`.split('\n');
  const result = freshName(enclosingFunction(statement) ?? source, ['checked']);
  const lines = refuse
    ? [
        `const ${result} = ${name}.safeParse(${value.text});`,
        `if (!${result}.success) {`,
        ...nested(refuse(`${result}.error.message`)),
        '}',
      ]
    : [`${name}.parse(${value.text});`];
  const preamble = endOfPreamble(source);
  const defining = insertAtTop(source, preamble, preamble ? ['', ...definition] : definition);
  return [
    {
      title: 'Check the contract with a zod schema',
      edits: [...z.edits, ...edits, defining, ...place(lines)],
    },
  ];
}

/** With nothing to derive a condition from, or no safe way to refuse, there is no fix. */
export function checkContract(context: FixContext, reliance: Reliance): Fix[] {
  const found = subjectsOf(context.analysis, reliance);
  const subjects = found && {
    ...found,
    values: found.values.filter(({ shape }) => shape.kind !== 'anything'),
  };
  const refusing = subjects && refusalAt(context, reliance, subjects.statement);
  if (!subjects?.values.length || !refusing) return [];
  const writer = new CheckWriter(context, subjects.statement);
  const lines = subjects.values.flatMap((value) => writer.linesFor(value, refusing.refuse));
  const [atEnd, atTop] = [
    writer.edits.filter(({ start }) => start > subjects.statement.pos),
    writer.edits.filter(({ start }) => start <= subjects.statement.pos),
  ];
  return [
    {
      title: 'Check the contract',
      edits: [...atTop, ...refusing.edits, ...subjects.place(lines), ...atEnd],
      doubt: refusing.doubt,
    },
    ...withZod(context, subjects, refusing),
  ];
}

/** Turns away only what would have thrown anyway, so that good input cannot be refused for a type that is too strict. */
export function checkWhatThrows(context: FixContext, reliance: Reliance): Fix[] {
  // What texts and lists both have, other values may have too, and a test for either would say little.
  const [first, ...others] = reliance.uses
    .filter(
      ({ throws, calls, need }) =>
        throws && calls.length === 0 && typeof need === 'string' && need !== 'sequence',
    )
    .map((use) => ({ ...use, datum: { ...use.datum, type: undefined } }));
  const found = first && subjectsOf(context.analysis, { ...reliance, uses: [first, ...others] }, true);
  const refusing = found && refusalAt(context, reliance, found.statement);
  const writer = found && new CheckWriter(context, found.statement);
  if (!writer || !refusing?.refuse) return [];
  const lines = found.values.flatMap((value) =>
    writer.linesFor({ ...value, isLenient: true }, refusing.refuse),
  );
  if (lines.length === 0 || writer.edits.length > 0) return [];
  const isLong = lines.filter((line) => line.startsWith('if (')).length > 1;
  return [
    {
      title: 'Refuse the data that would throw',
      edits: [...refusing.edits, ...found.place(lines)],
      doubt:
        refusing.doubt ??
        (isLong ? 'it takes several tests, which may fit better among your own' : undefined),
    },
  ];
}
