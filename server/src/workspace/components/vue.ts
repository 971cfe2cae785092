import { basename } from 'node:path';
import type { DirectiveNode, ElementNode, SourceLocation, TemplateChildNode } from '@vue/compiler-dom';
import { ts } from 'ts-morph';
import { asFunction, isFunctionValued, registering, rootNamesIn, topLevelNamesIn } from './handlers';
import { PARSERS } from './parsers';
import { parseFragment, ScriptBuilder, type Script, type Site, type Snippet } from './script-builder';

const KINDS: Record<string, ts.ScriptKind> = {
  js: ts.ScriptKind.JS,
  jsx: ts.ScriptKind.JSX,
  ts: ts.ScriptKind.TS,
  typescript: ts.ScriptKind.TS,
  tsx: ts.ScriptKind.TSX,
};
/** What a template sees of the global scope. */
const GLOBAL = /^([A-Z]|(console|parse(Int|Float)|(de|en)codeURI(Component)?)$)/;

interface Listener {
  site: Site;
  event: string;
  code: Snippet;
}

function rangeOf({ start, end }: SourceLocation): ts.TextRange {
  return { pos: start.offset, end: end.offset };
}

function elementsAmong(nodes: readonly TemplateChildNode[]): ElementNode[] {
  return nodes.filter((node) => node.type === PARSERS.vue().NodeTypes.ELEMENT);
}

function attributeOf({ props }: ElementNode, name: string): string | undefined {
  const found = props.find((each) => each.name === name);
  return found && 'value' in found ? found.value?.content : undefined;
}

function contentOf(node: DirectiveNode['exp']): string {
  return node && 'content' in node ? node.content : '';
}

function listenersIn(builder: ScriptBuilder, element: ElementNode, outer: readonly string[]): Listener[] {
  const directives = element.props.filter((each) => 'modifiers' in each);
  const loop = directives.find(({ name }) => name === 'for')?.forParseResult;
  const scopes = loop
    ? [...outer, [loop.value, loop.key, loop.index].map(contentOf).filter(Boolean).join()]
    : outer;
  const slot =
    contentOf(directives.find(({ name }) => name === 'slot')?.exp) || attributeOf(element, 'slot-scope');
  for (const { name, exp } of directives)
    if (name === 'model') builder.map.bound.set(contentOf(exp), element.tag);
  const own = directives.flatMap(({ name, arg, exp, loc }) =>
    name === 'on' && arg && exp && contentOf(exp).trim() !== ''
      ? {
          site: { attribute: rangeOf(loc), element: element.loc.start.offset, scopes },
          event: contentOf(arg),
          code: builder.snippet(rangeOf(exp.loc), contentOf(exp)),
        }
      : [],
  );
  const inner = slot ? [...scopes, slot] : scopes;
  return [...own, ...elementsAmong(element.children).flatMap((child) => listenersIn(builder, child, inner))];
}

/** Returns the specifier of the module whose default export holds the component's options. */
function keepScripts(builder: ScriptBuilder, file: string, blocks: readonly ElementNode[]): string {
  let options = `./${basename(file)}`;
  for (const block of blocks.filter(({ tag }) => tag === 'script')) {
    const language = attributeOf(block, 'lang') ?? 'js';
    const kind = Object.hasOwn(KINDS, language) ? KINDS[language] : undefined;
    options = attributeOf(block, 'src') ?? options;
    if (kind === undefined) builder.map.unread = `its script is in ${language}`;
    else if (block.innerLoc) {
      builder.kind = kind;
      builder.keep(rangeOf(block.innerLoc));
    }
  }
  return options;
}

/** With vue-class-component, the template sees the members of an instance. */
function exportsClass({ statements }: ts.SourceFile, exported: ts.Expression | undefined): boolean {
  return statements
    .filter(ts.isClassDeclaration)
    .some(
      ({ name, modifiers }) =>
        modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DefaultKeyword) === true ||
        (exported !== undefined && ts.isIdentifier(exported) && exported.text === name?.text),
    );
}

export function vueScript(file: string, text: string): Script {
  const { parse, ErrorCodes } = PARSERS.vue();
  const builder = new ScriptBuilder(text);
  // Vue 2 allows `.sync` on a whole object, which makes the parser throw. Spaces keep the offsets.
  const root = parse(text.replaceAll('v-bind.sync=', 'v-bind     ='), {
    parseMode: 'sfc',
    onError({ code, loc, message }) {
      // Vue 2 allows it.
      if (code !== ErrorCodes.DUPLICATE_ATTRIBUTE) builder.complain(loc?.start.offset ?? 0, message);
    },
  });
  const blocks = elementsAmong(root.children);
  const options = keepScripts(builder, file, blocks);
  const template = blocks.find(({ tag }) => tag === 'template');
  const language = (template && attributeOf(template, 'lang')) ?? 'html';
  if (language !== 'html') builder.map.unread = `its template is in ${language}`;
  else if (template && attributeOf(template, 'src')) builder.map.unread = 'its template is in another file';

  const script = parseFragment(builder.body, builder.kind);
  const isSetUp = blocks.some(
    ({ tag, props }) => tag === 'script' && props.some(({ name }) => name === 'setup'),
  );
  const declared = isSetUp ? topLevelNamesIn(script) : new Set<string>();
  const exported = script.statements.find(ts.isExportAssignment)?.expression;
  const isClass = exportsClass(script, exported);
  const hasOptions = isClass || exported !== undefined || options !== `./${basename(file)}`;
  if (hasOptions) builder.declare(`import __options from ${JSON.stringify(options)};`);
  // `defineComponent` registers what it is given by itself.
  if (hasOptions && !isClass && !(exported && ts.isCallExpression(exported)))
    builder.declare('__vue.component(__options);');
  const owner = isClass ? 'new __options()' : '__options';
  for (const { site, event, code } of template ? listenersIn(builder, template, []) : []) {
    const isLocal = (name: string): boolean =>
      site.scopes.some((each) => each.split(/[^\w$]+/).includes(name));
    const members = rootNamesIn(code).filter(
      (name) => !declared.has(name) && !GLOBAL.test(name) && !isLocal(name),
    );
    builder.add(
      site,
      hasOptions && members.length > 0 ? `const { ${members.join()} } = ${owner}; ` : '',
      ...registering('__vue', event, ...(isFunctionValued(code) ? [code] : asFunction(code, '$event'))),
    );
  }
  return builder.finish();
}
