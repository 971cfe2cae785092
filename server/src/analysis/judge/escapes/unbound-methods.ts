import { ts } from 'ts-morph';
import type { Code } from '../../resolve/code';
import { textOfName } from '../../syntax/names';
import {
  argumentsOf,
  contains,
  findOwn,
  isDereferenced,
  isInsideTry,
  isStatic,
  isThis,
  unwrap,
} from '../../syntax/nodes';
import { membersNamed } from '../../resolve/classes';
import type { HandlerEntry } from '../entries/entry-point';
import { textFact } from '../../syntax/file-facts';

const BINDS_MANY = textFact('binds many methods', ({ text }) =>
  /auto-?bind|\bbind(All|Methods)\b|\]\.bind\(/i.test(text),
);

/** Where a method fails because its host was handed `this.method`, and so calls it on another object. */
export function unboundUseIn(code: Code, entry: HandlerEntry): ts.PropertyAccessExpression | undefined {
  const method = entry.handler.node;
  const reference = entry.reference && unwrap(entry.reference);
  if (!reference || !ts.isPropertyAccessExpression(reference) || !ts.isMethodDeclaration(method))
    return undefined;
  const type = method.parent;
  if (!ts.isClassLike(type) || textOfName(method.name) !== reference.name.text) return undefined;
  // A prop of the same name may hold a bound copy.
  if (!isThis(reference.expression) && !code.declarationsOf(reference).includes(method)) return undefined;
  const owner = reference.expression.getText();
  const givesOwner = [entry.receiver, ...(entry.call ? argumentsOf(entry.call) : [])].some(
    (each) => each?.getText() === owner,
  );
  if (givesOwner || entry.host.forwardsThis) return undefined;
  // An emitter passes itself, so only what is missing on any other object is sure to fail.
  const fails = (access: ts.PropertyAccessExpression): boolean => {
    const assignments = code.mentions('assignments', access.name.text);
    const isDeclared =
      membersNamed(type, access.name.text, isStatic(method)).length > 0 ||
      assignments.some((each) => contains(type, each));
    const isPutOnEmitter = assignments.some(
      ({ left }) => left.getText() === `${entry.receiver?.getText()}.${access.name.text}`,
    );
    return ts.isJsxExpression(reference.parent) || (isDereferenced(access) && isDeclared && !isPutOnEmitter);
  };
  const isOnlyTested = ({ pos }: ts.Node): boolean =>
    findOwn(method.body, ts.isIfStatement).some(
      ({ expression }) => expression.end <= pos && /\bthis\b/.test(expression.getText()),
    );
  const use = findOwn(method.body, ts.isPropertyAccessExpression).find(
    (access) =>
      isThis(access.expression) &&
      !access.questionDotToken &&
      !isInsideTry(access) &&
      !isOnlyTested(access) &&
      fails(access),
  );
  return use && !mayBeBound(code, method, type) ? use : undefined;
}

/** A decorator, an assignment of the same name or a helper, here or in a base class, may have bound it. */
function mayBeBound(code: Code, method: ts.MethodDeclaration, type: ts.ClassLikeDeclaration): boolean {
  return (
    [method, type].some((each) => ts.getDecorators(each) !== undefined) ||
    code.count('assignments', textOfName(method.name) ?? '') > 0 ||
    (type.heritageClauses ? code.files : [type.getSourceFile()]).some((file) =>
      code.facts.of(BINDS_MANY, file),
    )
  );
}
