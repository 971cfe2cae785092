import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import { isStandardLibrary } from '../../workspace/libraries';
import { textOfName } from '../syntax/names';
import type { ExternalValue } from './value';

const SAME_PACKAGE: Record<string, string> = {
  'express-serve-static-core': 'express',
  'undici-types': 'global',
  'lodash-es': 'lodash',
  '@nextcloud/axios': 'axios',
  '@vue/runtime-core': 'vue',
  '@vue/runtime-dom': 'vue',
};
const GLOBAL_OBJECT = new Set(['window', 'globalThis', 'self', 'global']);
const PLATFORM_GLOBAL =
  /^(document|navigator|location|history|localStorage|sessionStorage|require|module|exports|alert|confirm|requestAnimationFrame|cancelAnimationFrame|__dirname)$/;
/** Those of texts and lists, but for `search`, which clients have far more often. */
const DATA_METHODS = new Set(
  [String, Array]
    .flatMap((type) => Object.getOwnPropertyNames(type.prototype))
    .filter((name) => name !== 'search'),
);

/** `zod` for `zod/v4`. Node's own modules keep their subpath. */
export function packageOfSpecifier(specifier: string): string {
  // The project may run on a newer Node, which has more modules than this one.
  if (specifier.startsWith('node:') || isBuiltin(specifier)) return specifier.replace(/^node:/, '');
  const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
  return SAME_PACKAGE[name] ?? name;
}

export function isPackageSpecifier(specifier: string): boolean {
  return /^(@\w[^/]*\/|\w)/.test(specifier);
}

export function packageOfName(name: string): string {
  return name.slice(0, name.indexOf(':'));
}

export function moduleValue(specifier: string): ExternalValue {
  const name = packageOfSpecifier(specifier);
  // `lodash/debounce` and `lodash.debounce` are `debounce` of lodash.
  const part = /^lodash(?:-es)?[/.](\w+)/.exec(specifier)?.[1];
  return { kind: 'external', names: [part ? `lodash:${part}` : `${name}:`] };
}

export function memberName(owner: string, member: string): string {
  if (owner === 'global:')
    return GLOBAL_OBJECT.has(member) ? owner : member === 'process' ? 'process:' : owner + member;
  if (owner.endsWith(':') && owner !== '?:') return member === 'default' ? owner : owner + member;
  return `${owner}.${member}`;
}

/** A member of a library's value, where no types say more. */
export function untypedMember(owner: ExternalValue, member: string): ExternalValue {
  const names = owner.names.flatMap((name) => {
    const path = memberName(name, member);
    if (!name.includes(')') || !DATA_METHODS.has(member)) return [path];
    // What a call gave is as likely to be a string or an array as an object of the library's.
    return isBuiltin(packageOfName(name)) ? [`?:.${member}`] : [path, `?:.${member}`];
  });
  return { kind: 'external', names };
}

function packageOfFile(file: string): string {
  const installed = file.lastIndexOf('/node_modules/');
  if (installed < 0) return '?';
  const path = file.slice(installed + '/node_modules/'.length);
  const typed = /^@types\/([^/]+)/.exec(path)?.[1];
  return packageOfSpecifier(typed ? typed.replace(/^(.+)__/, '@$1/') : path);
}

/** Names a library's declaration by its package, the type or namespace that holds it, and its own name. */
export function nameOfDeclaration(declaration: ts.Declaration): string {
  const source = declaration.getSourceFile();
  let owner: string | undefined;
  let module: string | undefined = isStandardLibrary(source.fileName) ? 'global' : undefined;
  for (let node: ts.Node = declaration.parent; node; node = node.parent) {
    if (ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)) {
      module ??= isPackageSpecifier(node.name.text) ? packageOfSpecifier(node.name.text) : undefined;
    } else if (ts.isModuleDeclaration(node) && node.name.text === 'global') module ??= 'global';
    else if (holdsMembers(node)) owner ??= textOfName(node.name)?.replace(/Constructor$/, '');
  }
  module ??= packageOfFile(source.fileName);
  const own = textOfName(ts.getNameOfDeclaration(declaration)) ?? '';
  return `${module === 'node' ? 'global' : module}:${owner ? `${owner}.` : ''}${own}`;
}

function holdsMembers(node: ts.Node): node is ts.NamedDeclaration {
  return (
    ts.isInterfaceDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isTypeAliasDeclaration(node)
  );
}

/** Part of JavaScript, Node or the browser: it does not throw unless the table says so. */
export function isPlatformApi({ names, declaration }: ExternalValue): boolean {
  if (declaration) {
    const file = declaration.getSourceFile().fileName;
    if (isStandardLibrary(file) || /\/node_modules\/(@types\/node|undici-types)\//.test(file)) return true;
  }
  return names.some((name) => {
    const root = /^global:([\w$]+)/.exec(name)?.[1];
    return root ? root in globalThis || PLATFORM_GLOBAL.test(root) : isBuiltin(packageOfName(name));
  });
}
