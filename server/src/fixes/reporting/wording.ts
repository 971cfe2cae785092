import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { finalName } from '../../analysis/syntax/names';
import { findAll, literalText } from '../../analysis/syntax/nodes';
import { borrow, isReachable } from '../text/reach';
import { quoted, styleOf } from '../text/style';
import type { Imported } from '../text/imports';
import { borrowHook, type Borrowed } from './hooks';
import { isCaughtError, HABIT, errorFor } from './precedents';

const APOLOGY = 'Something went wrong. Please try again.';
const TRANSLATORS = ['t', '$t', 'i18n', 'translate', '_', '$_', '__', 'formatMessage'];
const TRANSLATING_MODULES = /i18n|l10n|lingui|\b(intl|locales?|translat(e|ions?)|transloco|paraglide)\b/;
const MESSAGE_KEY = /^\w+([._]\w+)+$/;
/** The whole of a key's last part. `create-group-unknown-error` is about one action. */
const ANY_FAILURE =
  /(^|[.:])((an?|some).?)?(oops|something.?went.?wrong|(unknown|unexpected|generic).?error|errors?.?(unknown|unexpected|generic|occurred))(.?(occurred|message|text)|\W.*try again( later)?)?\W*$/i;

const GENERAL_GROUP =
  /general|generic|common|global|shared|misc|default|error|message|toast|notif|alert|^(app|ui|core|main|labels?|texts?|translations?)$/i;

/** The `client.sync` of `client.sync.errors.unknown`. Empty for a key that lies in general groups alone. */
function featureOf(key: string): string {
  const groups = /\s/.test(key) ? [] : key.split(/[.:]/).slice(0, -1);
  return groups.slice(0, groups.findLastIndex((group) => !GENERAL_GROUP.test(group)) + 1).join('.');
}

/** Whether a key's text suits any failure in a file. That of another feature's group may speak of that feature. */
function suitsAnyFailure(key: string | undefined, source: ts.SourceFile): boolean {
  if (!key || !ANY_FAILURE.test(key)) return false;
  const feature = featureOf(key);
  const isOfFeature = ({ text }: ts.StringLiteralLike): boolean =>
    text.replaceAll(':', '.').startsWith(`${feature}.`);
  return feature === '' || findAll(source, ts.isStringLiteralLike).some(isOfFeature);
}

function isTranslation(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && TRANSLATORS.includes(finalName(node.expression) ?? '');
}

/** The words for a language that lacks the key: `t('key', 'words')`, or `t('key', { defaultValue: 'words' })`. */
function isFallback(argument: ts.Expression): boolean {
  const isDefault = (member: ts.ObjectLiteralElementLike): boolean =>
    ts.isPropertyAssignment(member) &&
    member.name.getText().startsWith('default') &&
    ts.isStringLiteralLike(member.initializer);
  return ts.isObjectLiteralExpression(argument)
    ? argument.properties.every(isDefault)
    : ts.isStringLiteralLike(argument);
}

/** `toast(messages.get('toasts.saved'))`: a translator by any name. */
function looksUpKey(model: ts.CallExpression): boolean {
  return model.arguments
    .flatMap((each) => findAll(each, ts.isCallExpression))
    .some(({ arguments: [key] }) => MESSAGE_KEY.test(literalText(key) ?? ''));
}

function hasTranslatingTag(model: ts.CallExpression): boolean {
  return findAll(model, ts.isTaggedTemplateExpression).some(({ tag }) => TRANSLATORS.includes(tag.getText()));
}

function isInOtherLanguage(model: ts.CallExpression): boolean {
  return findAll(model, ts.isStringLiteralLike).some(({ text }) => /(?![a-z])\p{L}/iu.test(text));
}

function translationsIn(source: ts.SourceFile): ts.CallExpression[] {
  return indexOf(source)
    .invocations.filter(isTranslation)
    .filter(({ arguments: [key] }) => literalText(key) !== undefined);
}

function onOneLine(call: ts.Node): string {
  return call.getText().replace(/\s*\n\s*/g, ' ');
}

/** The call that gives the application's words for just any failure, where it would give the same at this place. */
function generalTranslationAt(analysis: Analysis, place: ts.Node): Borrowed | undefined {
  const { code, packages } = analysis;
  const source = place.getSourceFile();
  // A translator that is made with a namespace knows only the keys in that.
  const namespaceOf = ({ expression }: ts.CallExpression): string | undefined => {
    const maker = ts.findAncestor(
      code.symbolOf(expression)?.valueDeclaration,
      ts.isVariableDeclaration,
    )?.initializer;
    return (
      maker &&
      (ts.isCallExpression(maker) ? maker.arguments.map((each) => each.getText()).join() : maker.getText())
    );
  };
  const own = translationsIn(source).filter(({ expression }) => isReachable(analysis, expression, place));
  const general = TRANSLATORS.flatMap((name) => code.mentions('calls', name))
    .filter(isTranslation)
    .filter(
      ({ arguments: [key, more] }) =>
        (!more || isFallback(more)) && suitsAnyFailure(literalText(key), source),
    )
    .filter((call) => packages.ownerOf(call.getSourceFile().fileName) === packages.ownerOf(source.fileName));
  const atHand = general.find((call) =>
    own.some(
      (each) =>
        each.expression.getText() === call.expression.getText() && namespaceOf(each) === namespaceOf(call),
    ),
  );
  if (atHand) return { name: onOneLine(atHand), edits: [] };
  for (const call of general) {
    const translator = borrowHook(analysis, call.expression, place);
    if (translator) return { ...translator, name: onOneLine(call) };
  }
  return undefined;
}

function asTheyAre(words: string | undefined): Borrowed | undefined {
  return words === undefined ? undefined : { name: words, edits: [] };
}

/**
 * What the user is told, given the calls that show the application's other errors. One that translates its texts may
 * have no words for just any failure.
 */
export function wordsAt(
  analysis: Analysis,
  models: readonly ts.CallExpression[],
  place: ts.Node,
): Borrowed | undefined {
  const source = place.getSourceFile();
  // Angular takes the text itself, and collects it for its translators.
  if (models.some((model) => model.getText().includes('$localize`')))
    return asTheyAre(`$localize\`${APOLOGY}\``);
  // A notifier may take the key of a message, and translate that itself.
  const keys = models.flatMap(({ arguments: [first] }) =>
    first && MESSAGE_KEY.test(literalText(first) ?? '') ? first : [],
  );
  if (keys.length > 0)
    return asTheyAre(keys.find((key) => suitsAnyFailure(literalText(key), source))?.getText());
  const isTranslated =
    translationsIn(source).length > 0 ||
    [...indexOf(source).imports.keys()].some((each) => TRANSLATING_MODULES.test(each)) ||
    models.some(
      (model) =>
        findAll(model, isTranslation).length > 0 ||
        hasTranslatingTag(model) ||
        looksUpKey(model) ||
        isInOtherLanguage(model),
    );
  return isTranslated ? generalTranslationAt(analysis, place) : asTheyAre(quoted(styleOf(source), APOLOGY));
}

/** The `describe(error)` in `toast.error(describe(error))`. */
export function wordingCallIn({ arguments: [first] }: ts.CallExpression): ts.CallExpression | undefined {
  const [only, more] = first && ts.isCallExpression(first) ? first.arguments : [];
  return only && !more && isCaughtError(only) && ts.isCallExpression(only.parent) ? only.parent : undefined;
}

/** The error in the words of the project's own helper, if the model uses one that many notices do. */
export function wordedAsUsual(
  analysis: Analysis,
  model: ts.CallExpression,
  all: readonly ts.CallExpression[],
  place: ts.Node,
  error: string,
): Imported | undefined {
  const call = wordingCallIn(model);
  const [slot] = call?.arguments ?? [];
  if (!call || !slot || analysis.resolver.functionsOf(call.expression).length === 0) return undefined;
  const uses = all.filter((each) => wordingCallIn(each)?.expression.getText() === call.expression.getText());
  const helper = uses.length >= HABIT ? borrow(analysis, call.expression, place) : undefined;
  return (
    helper && { ...helper, name: `${helper.name}(${errorFor(analysis, slot, place.getSourceFile(), error)})` }
  );
}
