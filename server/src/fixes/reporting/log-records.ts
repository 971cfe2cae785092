import { ts } from 'ts-morph';
import { caughtNameAt, errorFor, isCaughtError } from './precedents';
import type { Analysis } from '../../analysis/analysis';
import { textOfName } from '../../analysis/syntax/names';
import { unitAround } from '../../analysis/syntax/units';
import { asStack } from '../text/errors';

const TEXT_KEY = /^(message|msg|text)$/;

/** The members of the one object that a call is given, if one of them holds the words. */
function membersOf({
  arguments: [first, second],
}: ts.CallExpression): readonly ts.ObjectLiteralElementLike[] {
  const members = first && !second && ts.isObjectLiteralExpression(first) ? first.properties : [];
  return members.some(({ name }) => TEXT_KEY.test(textOfName(name) ?? '')) ? members : [];
}

function valueOf(member: ts.ObjectLiteralElementLike): ts.Expression | undefined {
  return ts.isPropertyAssignment(member)
    ? member.initializer
    : ts.isShorthandPropertyAssignment(member)
      ? member.name
      : undefined;
}

/** The member by which a record holds its error, or that error's stack, written for another error. */
function errorMemberAfter(
  analysis: Analysis,
  model: ts.CallExpression,
  source: ts.SourceFile,
  error: string,
): string | undefined {
  return membersOf(model)
    .flatMap((member) => {
      const [key, value] = [member.name?.getText() ?? '', valueOf(member)];
      if (!value || TEXT_KEY.test(key)) return [];
      const given = isCaughtError(value)
        ? errorFor(analysis, value, source, error)
        : value.getText().includes(`${caughtNameAt(model)}.stack`)
          ? asStack(source, error)
          : undefined;
      return given === undefined ? [] : given === key ? key : `${key}: ${given}`;
    })
    .at(0);
}

/** What a logger is given that mostly takes one object, as in `logger.error({ message, service, stack })`. */
export function recordAfter(
  analysis: Analysis,
  models: readonly ts.CallExpression[],
  place: ts.Node,
  error: string,
  label: string,
): string | undefined {
  const source = place.getSourceFile();
  const records = models.filter((each) => membersOf(each).length > 0);
  const [model] = records;
  const cause = records.map((each) => errorMemberAfter(analysis, each, source, error)).find(Boolean);
  if (!model || !cause || records.length * 2 <= models.length) return undefined;
  // A constant of the file, such as the name of its service, suits each of its records.
  const isOfFile = (value: ts.Expression | undefined): boolean => {
    const declaration =
      value && ts.isIdentifier(value) ? analysis.code.symbolOf(value)?.valueDeclaration : undefined;
    return (
      declaration?.getSourceFile() === source &&
      unitAround(declaration) === source &&
      declaration.end <= place.pos
    );
  };
  const members = membersOf(model).flatMap((member) => {
    const key = member.name?.getText() ?? '';
    return TEXT_KEY.test(key) ? `${key}: ${label}` : isOfFile(valueOf(member)) ? member.getText() : [];
  });
  return `{ ${[...members, cause].join(', ')} }`;
}
