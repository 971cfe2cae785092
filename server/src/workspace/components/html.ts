import { dirname, posix } from 'node:path';
import type { DefaultTreeAdapterTypes as Tree, Token } from 'parse5';
import type { ts } from 'ts-morph';
import { asFunction, registering } from './handlers';
import { PARSERS } from './parsers';
import { firstErrorIn, parseFragment, ScriptBuilder, type Neighbours, type Script } from './script-builder';

const HAS_CODE = /<script\b|\son[a-z]+\s*=/i;
const JAVASCRIPT = /^(module|(text|application)\/(java|ecma)script|)$/i;
/** What a server fills in before a browser sees the page. */
const PLACEHOLDER = /\{[{%#]|<[%?]|\$\{|@\w/;

export function elementsOfPage(text: string): Tree.Element[] {
  const elements: Tree.Element[] = [];
  const pending: Tree.Node[] = [PARSERS.html().parse(text, { sourceCodeLocationInfo: true })];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ('attrs' in node) elements.push(node);
    if ('childNodes' in node)
      pending.push(...('content' in node ? node.content : node).childNodes.toReversed());
  }
  return elements;
}

export function attributeOf({ attrs }: Tree.Element, name: string): string | undefined {
  return attrs.find((each) => each.name === name)?.value;
}

function rangeOf({ startOffset, endOffset }: Token.Location): ts.TextRange {
  return { pos: startOffset, end: endOffset };
}

export function codeOfScript({ childNodes: [code] }: Tree.Element): ts.TextRange | undefined {
  return code?.sourceCodeLocation ? rangeOf(code.sourceCodeLocation) : undefined;
}

function isFilledIn(code: string): boolean {
  return PLACEHOLDER.test(code) && firstErrorIn(parseFragment(code)) !== undefined;
}

function addHandlers(builder: ScriptBuilder, { attrs, sourceCodeLocation: location }: Tree.Element): void {
  for (const { name, value } of attrs) {
    const place = /^on[a-z]+$/.test(name) && value.trim() !== '' && location?.attrs?.[name];
    if (!place) continue;
    if (isFilledIn(value)) {
      builder.map.unread = 'a server fills in some of its code';
      continue;
    }
    const attribute = rangeOf(place);
    const end = attribute.end - Number(/["']/.test(builder.original.charAt(attribute.end - 1)));
    const code = builder.snippet({ pos: Math.max(end - value.length, attribute.pos), end }, value);
    builder.add(
      { attribute, element: location.startOffset, scopes: [] },
      ...registering('__page', name.slice(2), ...asFunction(code, 'event')),
    );
  }
}

export function pageScript(file: string, text: string, neighbours: Neighbours): Script {
  const builder = new ScriptBuilder(text);
  builder.map.isModule = false;
  for (const element of HAS_CODE.test(text) ? elementsOfPage(text) : []) {
    addHandlers(builder, element);
    const type = attributeOf(element, 'type') ?? '';
    if (element.tagName !== 'script' || !JAVASCRIPT.test(type)) continue;
    const [address, code] = [attributeOf(element, 'src'), codeOfScript(element)];
    if (address !== undefined) {
      const path = posix.join(dirname(file), address.replace(/[?#].*/, ''));
      if (neighbours.sourcesIn(dirname(path)).includes(path))
        builder.declare(`import ${JSON.stringify(`./${posix.relative(dirname(file), path)}`)};`);
    } else if (code && isFilledIn(text.slice(code.pos, code.end))) {
      builder.map.unread = 'a server fills in some of its code';
    } else if (code) {
      builder.keep(code);
      // New imports go into the last script, and an earlier one would not see them.
      builder.map.isModule = type === 'module' && builder.map.scripts.length === 1;
    }
  }
  return builder.finish();
}
