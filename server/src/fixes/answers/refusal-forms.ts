import { ts } from 'ts-morph';
import { indexOf } from '../../analysis/syntax/file-index';
import { chainStart, finalName } from '../../analysis/syntax/names';
import { argumentsOf, literalText, receiverOf, type Invocation } from '../../analysis/syntax/nodes';
import { RESPONSE } from '../../hosts/apis/answers';
import { isText } from '../reporting/precedents';

const TEXT_KEY = /^(errors?|err|msg|message|reason)$/;
const SAYS_FAILED = /^(error|fail(ed|ure)?)$/i;

/** An object like this refusal, with the marks of failure that it has, and other words. */
export function refusalLike(model: ts.ObjectLiteralExpression, words: string): string | undefined {
  const members = model.properties.filter(ts.isPropertyAssignment);
  const marks = members.filter(
    ({ name, initializer }) =>
      initializer.kind === ts.SyntaxKind.FalseKeyword ||
      (initializer.kind === ts.SyntaxKind.TrueKeyword && TEXT_KEY.test(name.getText())) ||
      SAYS_FAILED.test(literalText(initializer) ?? ''),
  );
  const worded = ({ initializer }: ts.PropertyAssignment): string | undefined => {
    if (ts.isObjectLiteralExpression(initializer)) return refusalLike(initializer, words);
    return ts.isArrayLiteralExpression(initializer) ? undefined : words;
  };
  const text = members.find(
    (each) => !marks.includes(each) && TEXT_KEY.test(each.name.getText()) && worded(each),
  );
  const parts = members.flatMap((each) =>
    each === text ? `${each.name.getText()}: ${worded(each)}` : marks.includes(each) ? each.getText() : [],
  );
  return text && `{ ${parts.join(', ')} }`;
}

function sendsStatus(call: Invocation, status: RegExp): boolean {
  const before = receiverOf(call);
  return (
    before !== undefined &&
    ts.isCallExpression(before) &&
    /^(status|code)$/.test(finalName(before.expression) ?? '') &&
    status.test(before.arguments[0]?.getText() ?? '')
  );
}

/** What a file's routes send with these statuses. */
export function bodiesWith(source: ts.SourceFile, status: RegExp): ts.Expression[] {
  return ['json', 'send']
    .flatMap((name) => indexOf(source).calls.get(name) ?? [])
    .filter((call) => sendsStatus(call, status))
    .flatMap((call) => argumentsOf(call).slice(0, 1));
}

/** The body of a refused request, in the form of the file's nearest other one. Its clients may count on that form. */
export function refusalBodyAt(
  place: ts.Node,
  words: string,
  status: RegExp = /^[45]\d\d$/,
): string | undefined {
  return bodiesWith(place.getSourceFile(), status)
    .sort((a, b) => Math.abs(a.pos - place.pos) - Math.abs(b.pos - place.pos))
    .filter(ts.isObjectLiteralExpression)
    .map((model) => refusalLike(model, words))
    .find(Boolean);
}

/** Whether a file answers with pages or plain words, and never with JSON. */
export function answersInText(source: ts.SourceFile): boolean {
  const answers = (name: string): Invocation[] =>
    (indexOf(source).calls.get(name) ?? []).filter((call) => RESPONSE.test(chainStart(call).getText()));
  const bodies = answers('send').flatMap(argumentsOf);
  return (
    answers('json').length === 0 &&
    !bodies.some(ts.isObjectLiteralExpression) &&
    (answers('render').length + answers('redirect').length > 0 || bodies.some(isText))
  );
}
