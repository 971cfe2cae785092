import { dirname, posix } from 'node:path';
import type { Ast } from 'angular-html-parser';
import { ts } from 'ts-morph';
import { asFunction, registering, rootNamesIn } from './handlers';
import { PARSERS } from './parsers';
import { parseFragment, ScriptBuilder, type Neighbours, type Script } from './script-builder';

const EVENT = /^\((.+)\)$|^on-(.+)/;
/** A template can call a method by a word that JavaScript keeps for itself. */
const RESERVED_CALL =
  /(?<![\w$.'"])(delete|new|export|import|continue|return|switch|default|do|try|break|throw)(?=\()/g;

/** A name of the same length, so that the offsets stay. */
function disguised(word: string): string {
  return `$${word.slice(1)}`;
}

/** Each component of a file, with what its decorator gives under this key. */
function componentsIn(text: string, key: string): { name: string; value: ts.StringLiteralLike }[] {
  if (!text.includes('@Component') || !text.includes(key)) return [];
  return parseFragment(text)
    .statements.filter(ts.isClassDeclaration)
    .flatMap((type) =>
      (ts.getDecorators(type) ?? []).flatMap(({ expression: call }) => {
        const [options] =
          ts.isCallExpression(call) && call.expression.getText() === 'Component' ? call.arguments : [];
        const property =
          options && ts.isObjectLiteralExpression(options)
            ? options.properties.filter(ts.isPropertyAssignment).find(({ name }) => name.getText() === key)
            : undefined;
        return type.name && property && ts.isStringLiteralLike(property.initializer)
          ? { name: type.name.text, value: property.initializer }
          : [];
      }),
    );
}

/** All that the scripts of templates take from a file of code. */
export function templateOwnersIn(code: string): { name: string; template: string }[] {
  return componentsIn(code, 'templateUrl').map(({ name, value }) => ({ name, template: value.text }));
}

/** A name that the template itself declares is no member of the class, so its look-up there finds nothing. */
function addTemplate(builder: ScriptBuilder, { pos, end }: ts.TextRange, type: string): void {
  const { rootNodes, errors } = PARSERS.angular().parse(builder.original.slice(pos, end), {
    canSelfClose: true,
    isTagNameCaseSensitive: true,
  });
  for (const { span, msg } of errors) builder.complain(pos + span.start.offset, msg.replace(/\. .*/, '.'));
  const pending: Ast.Node[] = rootNodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if ('children' in node) pending.push(...node.children.toReversed());
    for (const { name, value, sourceSpan, valueSpan } of 'attrs' in node ? node.attrs : []) {
      const event = EVENT.exec(name)?.slice(1).find(Boolean);
      if (!event || !valueSpan || value.trim() === '') continue;
      const last = pos + sourceSpan.end.offset;
      const close = last - Number(/["']/.test(builder.original.charAt(last - 1)));
      const code = builder.snippet(
        { pos: close - value.length, end: close },
        value.replace(RESERVED_CALL, disguised),
      );
      const reserved = new Map((value.match(RESERVED_CALL) ?? []).map((word) => [disguised(word), word]));
      const members = rootNamesIn(code).map((each) =>
        reserved.has(each) ? `${reserved.get(each)}: ${each}` : each,
      );
      builder.add(
        {
          attribute: { pos: pos + sourceSpan.start.offset, end: last },
          element: pos + node.sourceSpan.start.offset,
          scopes: [`{ ${members.join()} }: ${type}`],
        },
        ...registering('__angular', event, ...asFunction(code, '$event')),
      );
    }
  }
}

/** Undefined unless a component of the file has a template in its decorator that binds an event. */
export function inlineTemplatesScript(text: string): Script | undefined {
  if (!text.includes('@angular/core')) return undefined;
  // In a literal with escapes, the template's offsets are not the file's.
  const components = componentsIn(text, 'template').filter(
    ({ value }) => /\)\s*=|\son-/.test(value.text) && !/\\["']/.test(value.getText()),
  );
  if (components.length === 0) return undefined;
  const builder = new ScriptBuilder(text);
  builder.kind = ts.ScriptKind.TS;
  builder.keep({ pos: 0, end: text.length });
  for (const { name, value } of components)
    addTemplate(builder, { pos: value.getStart() + 1, end: value.end - 1 }, name);
  return builder.finish();
}

/** Undefined unless a component beside the file, or one folder up, names it as its template. */
export function templateScript(file: string, text: string, neighbours: Neighbours): Script | undefined {
  const folder = dirname(file);
  const twin = file.replace(/\.html?$/, '.ts');
  const near = [folder, dirname(folder)].flatMap((each) => neighbours.sourcesIn(each));
  const ownersAmong = (files: string[]): { owner: string; name: string }[] =>
    files.flatMap((owner) => {
      const code = neighbours.textOf(owner) ?? '';
      return (code.includes(posix.basename(file)) ? templateOwnersIn(code) : [])
        .filter(({ template }) => posix.join(dirname(owner), template) === file)
        .map(({ name }) => ({ owner, name }));
    });
  const ofTwin = ownersAmong(near.filter((each) => each === twin));
  const owners = ofTwin.length > 0 ? ofTwin : ownersAmong(near.filter((each) => each.endsWith('.ts')));
  if (owners.length === 0) return undefined;
  const builder = new ScriptBuilder(text);
  builder.kind = ts.ScriptKind.TS;
  for (const [position, { owner, name }] of owners.entries()) {
    const specifier = JSON.stringify(`./${posix.relative(folder, owner)}`);
    builder.declare(`import { ${name} as __Component${position} } from ${specifier};`);
    builder.map.dependencies.push(owner);
    addTemplate(builder, { pos: 0, end: text.length }, `__Component${position}`);
  }
  return builder.finish();
}
