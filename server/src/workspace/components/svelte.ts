import type { AST } from 'svelte/compiler';
import { ts } from 'ts-morph';
import { registering } from './handlers';
import { attributeOf, codeOfScript, elementsOfPage } from './html';
import { PARSERS } from './parsers';
import { parseFragment, ScriptBuilder, type Piece, type Script, type Site } from './script-builder';

type Node = AST.Fragment['nodes'][number];

/** Svelte gives every node its offsets, though the types of ESTree do not say so. */
function rangeOf(node: object): ts.TextRange {
  const { start, end } = node as AST.BaseNode;
  return { pos: start, end };
}

function expressionOf({ value }: AST.Attribute): AST.ExpressionTag['expression'] | undefined {
  const [only, another] = value === true ? [] : [value].flat();
  return only?.type === 'ExpressionTag' && !another ? only.expression : undefined;
}

class Markup {
  /** The variables that get a value from outside the script: props, and what the user types. */
  readonly written = new Set<string>();

  constructor(private readonly builder: ScriptBuilder) {}

  read(fragment: AST.Fragment | null | undefined, outer: readonly string[]): void {
    const nodes = fragment?.nodes ?? [];
    const constants = nodes.flatMap((node) =>
      node.type === 'ConstTag' ? node.declaration.declarations[0].id : [],
    );
    const scopes = this.declaring(outer, ...constants);
    for (const node of nodes) this.readNode(node, scopes);
  }

  private declaring(
    scopes: readonly string[],
    ...patterns: (object | string | null | undefined)[]
  ): string[] {
    const names = patterns.flatMap((each) =>
      each && typeof each === 'object' ? this.builder.snippet(rangeOf(each)).text : each || [],
    );
    return names.length > 0 ? [...scopes, names.join()] : [...scopes];
  }

  private readNode(node: Node, scopes: readonly string[]): void {
    if ('attributes' in node) return this.readElement(node, scopes);
    switch (node.type) {
      case 'IfBlock':
        this.read(node.consequent, scopes);
        return this.read(node.alternate, scopes);
      case 'EachBlock':
        this.read(node.body, this.declaring(scopes, node.context, node.index));
        return this.read(node.fallback, scopes);
      case 'KeyBlock':
        return this.read(node.fragment, scopes);
      case 'SnippetBlock':
        return this.read(node.body, this.declaring(scopes, ...node.parameters));
      case 'AwaitBlock': {
        const promise = this.builder.snippet(rangeOf(node.expression));
        const call = node.catch ? 'awaitOrCatch' : 'await';
        const site = { attribute: rangeOf(node.expression), element: node.start, scopes };
        this.builder.add(site, `__svelte.${call}(() => (`, promise, '));');
        this.read(node.pending, scopes);
        this.read(node.then, this.declaring(scopes, node.value));
        return this.read(node.catch, this.declaring(scopes, node.error));
      }
    }
  }

  private readElement(node: AST.ElementLike, outer: readonly string[]): void {
    const { builder } = this;
    const given = node.attributes.flatMap((each) => (each.type === 'LetDirective' ? each.name : []));
    const scopes = this.declaring(outer, ...given.filter((name) => /^\w+$/.test(name)));
    for (const attribute of node.attributes) {
      const site: Site = { attribute: rangeOf(attribute), element: node.start, scopes };
      if (attribute.type === 'BindDirective' && attribute.expression.type === 'Identifier')
        this.written.add(attribute.expression.name);
      if (attribute.type === 'BindDirective' && attribute.name === 'value')
        builder.map.bound.set(builder.snippet(rangeOf(attribute.expression)).text, node.name);
      const value =
        attribute.type === 'OnDirective'
          ? attribute.expression
          : attribute.type === 'Attribute' && expressionOf(attribute);
      if (!value || !('name' in attribute)) continue;
      const code = builder.snippet(rangeOf(value));
      // A component hands a prop that is named as the DOM's events are on to an element.
      const event =
        attribute.type === 'OnDirective' ? attribute.name : /^on([a-z]+)$/.exec(attribute.name)?.[1];
      const mayBeCallback = value.type.endsWith('FunctionExpression') || value.type === 'Identifier';
      if (node.type === 'SvelteWindow' && (event === 'error' || event === 'unhandledrejection')) {
        builder.add(site, `window.addEventListener('${event}', `, code, ');');
        continue;
      }
      const handing: Piece[] | undefined = event
        ? registering('__svelte', event, code)
        : node.type === 'Component' && mayBeCallback
          ? [`${node.name}({ ${JSON.stringify(attribute.name)}: `, code, '});']
          : undefined;
      if (handing) builder.add(site, ...handing);
    }
    this.read(node.fragment, scopes);
  }
}

/** Each prop's name, with the variable that holds it: from `export let`, or from `$props()`. */
function propsOf({ statements }: ts.SourceFile): [string, string][] {
  return statements.filter(ts.isVariableStatement).flatMap(({ modifiers, declarationList: list }) =>
    list.declarations.flatMap(({ name, initializer }): [string, string][] => {
      if (ts.isIdentifier(name))
        return modifiers?.length && !(list.flags & ts.NodeFlags.Const) ? [[name.text, name.text]] : [];
      if (!ts.isObjectBindingPattern(name) || !initializer?.getText().startsWith('$props')) return [];
      return name.elements
        .filter((each) => !each.dotDotDotToken && ts.isIdentifier(each.name))
        .map((each) => [(each.propertyName ?? each.name).getText(), each.name.getText()]);
    }),
  );
}

/** A component becomes a function of its callbacks, so that a call of one leads to what its parents hand it. */
function declareInputs(builder: ScriptBuilder, written: Set<string>): void {
  const props = propsOf(parseFragment(builder.body, builder.kind));
  const called = new Set([...builder.original.matchAll(/([\w$]+)(?:\?\.)?\(/g)].map(([, name]) => name));
  const callbacks = props.filter(([key, name]) => /^\w+$/.test(key) && (/^on/.test(key) || called.has(name)));
  for (const [, name] of props.filter((each) => !callbacks.includes(each))) written.add(name);
  builder.declare(`void ((__value) => { ${[...written].map((name) => `${name} = __value;`).join(' ')} });`);
  builder.declare(
    `export default (__props) => { ${callbacks.map(([key, name]) => `${name} = __props.${key};`).join(' ')} };`,
  );
}

function isTypeScript(language: string | undefined): boolean {
  return language === 'ts' || language === 'typescript';
}

export function svelteScript(text: string): Script {
  const builder = new ScriptBuilder(text, 'editable');
  const markup = new Markup(builder);
  if (/<script\b[^>]*\slang=["']?(ts|typescript)\b/.test(text)) builder.kind = ts.ScriptKind.TS;
  // Styles may be in a language that only a preprocessor reads.
  const plain = text.replace(/(?<=^[ \t]*<style\b[^>]*>)[^]*?(?=<\/style>)/gm, (css) =>
    css.replace(/./g, ' '),
  );
  try {
    const root = PARSERS.svelte().parse(plain, { modern: true });
    for (const script of [root.module, root.instance]) if (script) builder.keep(rangeOf(script.content));
    markup.read(root.fragment, []);
  } catch (error) {
    const { position, message } = error as Error & { position?: [number, number] };
    if (!position) throw error;
    // Svelte's parser stops at the first fault, but other files still need the scripts.
    const scripts = elementsOfPage(text).filter(({ tagName }) => tagName === 'script');
    const [foreign] = scripts
      .flatMap((each) => attributeOf(each, 'lang') ?? [])
      .filter((each) => each !== 'js' && !isTypeScript(each));
    const pug = /<template\s+lang=["']?(\w+)/.exec(text)?.[1];
    if (foreign ?? pug) builder.map.unread = `it is written in ${foreign ?? pug}`;
    else builder.complain(position[0], message.replace(/\n[^]*/, ''));
    for (const code of foreign ? [] : scripts.flatMap((each) => codeOfScript(each) ?? [])) builder.keep(code);
  }
  declareInputs(builder, markup.written);
  return builder.finish();
}
