import { ts } from 'ts-morph';
import { findAll, isFunctionNode } from '../../src/analysis/syntax/nodes';

const parse = (file, text) => ts.createSourceFile(file, text, ts.ScriptTarget.ESNext, true);
const splice = (text, start, end, added) => text.slice(0, start) + added + text.slice(end);

/** The functions of a script that have a block. */
export const functionsIn = (file, text) =>
  findAll(parse(file, text), isFunctionNode).filter(({ body }) => ts.isBlock(body));

/** Puts a statement first in a function. */
export const withStatement = (text, { body }, statement) =>
  splice(text, body.statements.pos, body.statements.pos, `\n${statement}`);

/** A random edit of one function of a script, after which it still parses. */
export function mutated(file, text, { pick }) {
  const fn = pick(functionsIn(file, text));
  if (!fn) return `${text}\n`;
  const { body } = fn;
  const given = fn.parameters.find(({ name }) => ts.isIdentifier(name))?.name.getText() ?? 'globalThis.name';
  const statement = pick(findAll(body, ts.isBlock).flatMap(({ statements }) => statements));
  const call = pick(findAll(fn.getSourceFile(), ts.isCallExpression).filter((each) => each.getWidth() < 80));
  const add = (added) => () => withStatement(text, fn, added);
  const edits = [
    add(`JSON.parse(${given});`),
    add(`fetch(${given});`),
    add(`if (${given}) throw new Error('no');`),
    add(`if (${given}) return fetch(${given});`),
    add(`setTimeout(${given});`),
    add(`${given}(JSON.parse(${given}));`),
    add(`${call?.getText() ?? ''};`),
    () => (statement ? splice(text, statement.pos, statement.end, ';') : text),
    () =>
      splice(text, body.pos, body.end, `{ try ${body.getText()} catch (error) { console.error(error); } }`),
    () => splice(text, body.pos, body.end, '{}'),
    () => (fn.name ? splice(text, fn.name.end, fn.name.end, '2') : splice(text, fn.pos, fn.pos, '\n')),
    () => (fn.modifiers?.length ? text : splice(text, fn.getStart(), fn.getStart(), 'async ')),
  ];
  const edited = pick(edits)();
  return parse(file, edited).parseDiagnostics.length === 0 ? edited : text;
}
