// Joins the parts in server/src/runtime into the single files that Bugproof writes into projects.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { format } from 'prettier';
import ts from 'typescript';

const VARIANTS = {
  node: ['node', 'machine'],
  'node-email': ['node', 'machine', 'email'],
  electron: ['electron', 'machine'],
  'electron-email': ['electron', 'machine', 'email'],
  browser: ['browser'],
};
const IMPORT = /^import (.*) from '(.*)';\n/gm;
const BLANK_LINE = '// blank line';

const read = (part) => readFileSync(`server/src/runtime/${part}.ts`, 'utf8').replaceAll('\r\n', '\n');

function join(parts) {
  // What the platform's part exports is for the core alone.
  const texts = [
    read('core'),
    ...parts.map((part) => (part === 'email' ? read(part) : read(part).replace(/^export /gm, ''))),
  ];
  const imports = texts
    .flatMap((text) => [...text.matchAll(IMPORT)])
    .filter(([, , from]) => !from.startsWith('.'));
  const [header, ...body] = texts.join('\n').replace(IMPORT, '').split('\n');
  return [header, imports.map(([line]) => line).join(''), ...body].join('\n');
}

/** The compiler keeps comments and drops blank lines. */
function withoutTypes(text) {
  const compilerOptions = { target: ts.ScriptTarget.ES2020, module: ts.ModuleKind.ESNext };
  const { outputText } = ts.transpileModule(text.replace(/^$/gm, BLANK_LINE), { compilerOptions });
  return outputText.replaceAll(BLANK_LINE, '');
}

function asCommonJs(text) {
  const names = [...text.matchAll(/^export function (\w+)/gm)].map(([, name]) => name);
  const body = text.replace(IMPORT, "const $1 = require('$2');\n").replace(/^export /gm, '');
  return `${body.replace('\n', "\n'use strict';\n")}\nmodule.exports = { ${names.join(', ')} };\n`;
}

export async function writeHandlerModules(folder) {
  mkdirSync(folder, { recursive: true });
  for (const [name, parts] of Object.entries(VARIANTS)) {
    const typed = join(parts);
    const plain = withoutTypes(typed);
    for (const [kind, text] of Object.entries({ ts: typed, esm: plain, cjs: asCommonJs(plain) })) {
      const formatted = await format(text, { parser: 'typescript', singleQuote: true, printWidth: 110 });
      writeFileSync(`${folder}/${name}.${kind}.txt`, formatted);
    }
  }
}
