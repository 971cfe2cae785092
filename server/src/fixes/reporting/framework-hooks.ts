import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { dottedName, textOfName } from '../../analysis/syntax/names';
import { argumentsOf, findAll, type Invocation } from '../../analysis/syntax/nodes';
import { FRAMEWORK_STARTS } from '../../hosts/global-handlers';
import { matchesAny } from '../../hosts/model/patterns';
import { insertAfter, insertBefore } from '../text/blocks';
import { insert, type Edit } from '../text/fix';
import { importName } from '../text/imports';
import { indentAt, quoted, render, styleOf } from '../text/style';

function vueHook({ code, resolver }: Analysis, main: ts.SourceFile): Edit[] {
  const isSet = code
    .mentions('assignments', 'errorHandler')
    .some(({ left }) => dottedName(left)?.includes('.config.'));
  const starting = (patterns: string[]): Invocation | undefined =>
    indexOf(main).invocations.find(({ expression }) => matchesAny(patterns, resolver.apiNamesOf(expression)));
  const [app, type] = [starting(FRAMEWORK_STARTS.app), starting(FRAMEWORK_STARTS.type)];
  const setting = (owner: string): string =>
    `${owner}.config.errorHandler = (error, _component, where) => void handleError(error, where);`;
  const statement = ts.findAncestor(app ?? type, ts.isStatement);
  if (isSet || !statement) return [];
  if (!app) return [insertBefore(statement, [setting(type?.expression.getText() ?? '')])];
  if (ts.isVariableDeclaration(app.parent))
    return [insertAfter(statement, [setting(app.parent.name.getText())])];
  const plugin = ['.use((app) => {', `\t${setting('app')}`, '})'];
  return [insert(main, app.end, render(styleOf(main), plugin, indentAt(main, app.end)))];
}

/** The list of providers of the application that starts here. */
function rootProviders({ resolver }: Analysis, main: ts.SourceFile): ts.ArrayLiteralExpression | undefined {
  return indexOf(main)
    .invocations.filter(({ expression }) =>
      matchesAny(FRAMEWORK_STARTS.providers, resolver.apiNamesOf(expression)),
    )
    .flatMap((call) => argumentsOf(call).flatMap((each) => resolver.valuesOf(each)))
    .flatMap((value): readonly ts.Node[] =>
      value.kind === 'object'
        ? [value.node]
        : value.kind === 'class'
          ? (ts.getDecorators(value.node) ?? []).filter((each) => each.getText().startsWith('@NgModule'))
          : [],
    )
    .flatMap((options) => findAll(options, ts.isPropertyAssignment))
    .flatMap(({ name, initializer }) => (textOfName(name) === 'providers' ? initializer : []))
    .find(ts.isArrayLiteralExpression);
}

function angularHook(analysis: Analysis, main: ts.SourceFile, file: string): Edit[] {
  const list = rootProviders(analysis, main);
  if (!list) return [];
  const source = list.getSourceFile();
  const style = styleOf(source);
  const token = importName(analysis, source, 'ErrorHandler', { package: '@angular/core' });
  const reporter =
    source === main
      ? { name: 'handleError', edits: [] }
      : importName(analysis, source, 'handleError', { file });
  const handler = `(error: unknown) => void ${reporter.name}(error, ${quoted(style, 'Angular')})`;
  const [first] = list.elements;
  const gap = first ? source.text.slice(first.pos, first.getStart()) : '';
  const after = first ? `,${/^\s+$/.test(gap) ? gap : ' '}` : '';
  const provider = `{ provide: ${token.name}, useValue: { handleError: ${handler} } }${after}`;
  return [
    ...token.edits,
    ...reporter.edits,
    insert(source, first?.getStart() ?? list.elements.pos, provider),
  ];
}

/**
 * Vue and Angular catch the errors of their own handlers, so the page's listeners never get those.
 * These edits hand them to the `handleError` of the handler module in `file`, which main is to import.
 */
export function frameworkHooks(analysis: Analysis, main: ts.SourceFile, file: string): Edit[] {
  return [...vueHook(analysis, main), ...angularHook(analysis, main, file)];
}
