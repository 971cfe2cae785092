import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { dottedName, finalName, textOfName } from '../../analysis/syntax/names';
import { isDereferenced, literalText, mentionsOf, parametersOf } from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { MAY_SHOW_ERROR, SETS_ERROR, SHOWS_ERROR } from '../../hosts/apis/answers';
import { asError } from '../text/errors';
import { isReachable } from '../text/reach';
import { quoted, styleOf } from '../text/style';
import { errorFor, isCaughtError } from './precedents';

const TEXT_KEYS = ['description', 'message', 'errorMessage', 'text', 'content', 'body', 'title'];
/** Beside a `description`, the `message` is the title. */
const TITLE_KEY = /^(title|message)$/;
const TEXT_PARAMETER = /(text|message|msg|title|description|reason|err|error)$/i;
const LEVEL = /^(error|danger|destructive|negative|red)$/;
const LEVEL_KEY = /^(type|level|kind|variant|severity|status|colou?r|icon|intent|appearance|theme|tone)$/;
const OF_A_QUESTION = /(cancel|deny)Button/i;

function levelOf(node: ts.Node | undefined): string | undefined {
  return LEVEL.test(literalText(node) ?? '') ? literalText(node) : undefined;
}

function membersOf(node: ts.Expression | undefined): ts.PropertyAssignment[] {
  return node && ts.isObjectLiteralExpression(node) ? node.properties.filter(ts.isPropertyAssignment) : [];
}

/** Whether a notice is marked as an error's, by an argument or an option. */
export function hasLevel({ arguments: given }: ts.CallExpression): boolean {
  return given.some(
    (each) =>
      levelOf(each) ??
      membersOf(each).some(({ name, initializer }) => LEVEL_KEY.test(name.getText()) && levelOf(initializer)),
  );
}

/** The notifier in `.catch(showError)`. */
export function handedToCatch({
  expression,
  arguments: [handler],
}: ts.CallExpression): ts.Expression | undefined {
  const name = (finalName(expression) === 'catch' && handler && dottedName(handler)) || '';
  return SHOWS_ERROR.test(name) || MAY_SHOW_ERROR.test(name) ? handler : undefined;
}

function mentionsText(argument: ts.Expression): boolean {
  return (
    ts.isStringLiteralLike(argument) ||
    ts.isTemplateExpression(argument) ||
    /\.message\b|\bt\(/.test(argument.getText())
  );
}

function takesTextLater({ resolver }: Analysis, model: ts.CallExpression): boolean {
  return resolver.functionsOf(model.expression).some(({ node }) => {
    const position = parametersOf(node).findIndex(({ name }) => TEXT_PARAMETER.test(name.getText()));
    return position > 0 && !model.arguments.slice(0, 1).some(mentionsText);
  });
}

/** Whether a notifier of the project's reads from an option that is not among these, such as the element to show it at. */
function needsOtherOption(
  { resolver }: Analysis,
  model: ts.CallExpression,
  options: readonly string[],
): boolean {
  return resolver.functionsOf(model.expression).some(({ node }) => {
    const pattern = parametersOf(node)[0]?.name;
    return (pattern && ts.isObjectBindingPattern(pattern) ? [...pattern.elements] : []).some(
      ({ name, propertyName = name, initializer }) => {
        const [use] = mentionsOf(node.body, name.getText());
        const isGiven = options.some((each) => each.startsWith(`${propertyName.getText()}:`));
        return !initializer && !isGiven && use !== undefined && isDereferenced(use);
      },
    );
  });
}

/** A level, a flag or a number, as this file would write it. */
function settingOf(node: ts.Expression, source: ts.SourceFile): string | undefined {
  const level = levelOf(node);
  return level ? quoted(styleOf(source), level) : /^(true|false|\d+)$/.exec(node.getText())?.[0];
}

/** What follows a notice's two first arguments, where that is only its level or settings such as how long it stays. */
function settingsOf({ arguments: given }: ts.CallExpression, source: ts.SourceFile): string[] {
  const written = given.slice(2).map((each) => settingOf(each, source));
  return written.every((each) => each !== undefined) ? written : [];
}

/** Whether the state that a `setError` sets is read as an object, as in `error.message`. */
function isReadAsError({ code }: Analysis, { expression }: ts.CallExpression): boolean {
  const pair = code.symbolOf(expression)?.valueDeclaration?.parent;
  const state = pair && ts.isArrayBindingPattern(pair) ? pair.elements[0] : undefined;
  if (!state || !ts.isBindingElement(state)) return false;
  return mentionsOf(unitAround(state), state.name.getText()).some(
    (use) =>
      ts.isPropertyAccessExpression(use.parent) &&
      use.parent.name.text === 'message' &&
      code.symbolOf(use)?.valueDeclaration === state,
  );
}

/** The model's arguments, with its own words replaced. Undefined if it is not plain where the words go. */
export function argumentsAfter(
  analysis: Analysis,
  model: ts.CallExpression,
  place: ts.Node,
  error: string,
  words: string,
): string | undefined {
  const source = place.getSourceFile();
  const [first, second] = model.arguments;
  const quotedLevel = (node: ts.Node | undefined): string | undefined =>
    levelOf(node) && quoted(styleOf(source), levelOf(node) ?? '');
  // Its level and its settings, such as how long it stays, hold for any error.
  const levelsIn = (node: ts.Expression | undefined): string[] =>
    membersOf(node).flatMap(({ name, initializer }) => {
      const isLevel = LEVEL_KEY.test(name.getText()) && ts.isStringLiteralLike(initializer);
      const value = isLevel ? quoted(styleOf(source), initializer.text) : settingOf(initializer, source);
      return value && !OF_A_QUESTION.test(name.getText()) ? `${name.getText()}: ${value}` : [];
    });
  // A form library's `setError` takes the name of a field first.
  if (!first || (second && SETS_ERROR.test(dottedName(model.expression) ?? ''))) return undefined;
  if (handedToCatch(model)) return error;
  if (isReadAsError(analysis, model)) return asError(source, error);
  const settings = settingsOf(model, source);
  // No form below gives a third argument of its own.
  const third = analysis.resolver
    .functionsOf(model.expression)
    .flatMap(({ node }) => parametersOf(node)[2] ?? []);
  const isRequired = (each: ts.ParameterDeclaration): boolean =>
    each.type !== undefined && !each.questionToken && !each.initializer && !each.dotDotDotToken;
  if (settings.length === 0 && third.some(isRequired)) return undefined;
  // A package's toast shows what it is given, and cannot show an Error.
  const isOfPackage = analysis.resolver.apiNamesOf(model.expression).some((name) => !name.startsWith('?'));
  if (isCaughtError(first)) {
    if (isOfPackage) return words;
    const given = errorFor(analysis, first, source, error);
    // A helper may be handed the means to show the error, as in `showError(error, toast)`.
    if (!second || !ts.isIdentifier(second)) return given;
    return isReachable(analysis, second, place) ? `${given}, ${second.text}` : undefined;
  }
  if (ts.isObjectLiteralExpression(first)) {
    const [text] = TEXT_KEYS.flatMap((key) =>
      membersOf(first).filter(({ name }) => textOfName(name) === key),
    );
    // A notifier may need a title.
    const title = membersOf(first).find((each) => each !== text && TITLE_KEY.test(each.name.getText()));
    const isTranslated =
      title !== undefined && (!ts.isStringLiteralLike(title.initializer) || /^[\w$.]+\(/.test(words));
    const heading = title
      ? [`${title.name.getText()}: ${isTranslated ? words : quoted(styleOf(source), 'Error')}`]
      : [];
    // With no words for a title of its own, the message is said once, as the title.
    const body = isTranslated ? [] : [`${text?.name.getText()}: ${words}`];
    const options = [...levelsIn(first), ...heading, ...body];
    return text && !needsOtherOption(analysis, model, options) ? `{ ${options.join(', ')} }` : undefined;
  }
  if (levelOf(first)) return second && [quotedLevel(first), words, ...settings].join(', ');
  const type = analysis.code.checker.getTypeAtLocation(first);
  if (!(type.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.Any)) || literalText(first) === '')
    return undefined;
  // With no type to go by, the first of several arguments may be the view or the element to show it in.
  if (second && type.flags & ts.TypeFlags.Any && takesTextLater(analysis, model)) return undefined;
  if (second && isCaughtError(second)) return `${words}, ${errorFor(analysis, second, source, error)}`;
  const options =
    quotedLevel(second) ?? (levelsIn(second).length > 0 ? `{ ${levelsIn(second).join(', ')} }` : undefined);
  if (options) return [words, options, ...settings].join(', ');
  if (second && ts.isIdentifier(second) && /opt(ion)?s$|config$/i.test(second.text))
    return model.getSourceFile() === source && isReachable(analysis, second, place)
      ? `${words}, ${second.text}`
      : undefined;
  if (!second || ts.isObjectLiteralExpression(second)) return words;
  // A helper of the project's may count on its second argument.
  if (!mentionsText(second))
    return analysis.resolver.functionsOf(model.expression).length > 0 ? undefined : words;
  const title = generalTitleIn(first, source);
  return title && [title, words, ...settings].join(', ');
}

/** The first of a notifier's two texts, where it suits any error. A translated one can be used only in its own file. */
function generalTitleIn(title: ts.Expression, source: ts.SourceFile): string | undefined {
  const text = literalText(title);
  if (!/^error$|\berror['"]\)$/i.test(text ?? title.getText())) return undefined;
  if (text !== undefined) return quoted(styleOf(source), text);
  return title.getSourceFile() === source ? title.getText() : undefined;
}
