import { ts } from 'ts-morph';
import { declaredName, finalName } from '../syntax/names';
import { findAll, isAssignment, withWrappers } from '../syntax/nodes';
import { baseExpression } from './classes';
import { isOwn, type Code } from './code';

export const STANDARD_ERROR = /^(Type|Range|Syntax|URI|Reference|Eval|Aggregate)?Error$/;

export interface ErrorClass {
  /** Its own name, and then those of its bases. */
  names: string[];
  isOwn: boolean;
  /** The fields that it sets to a text, each as `field=text`. */
  labels: string[];
}

export function errorClassOf(code: Code, start: ts.Expression): ErrorClass {
  const types = new Set<ts.ClassLikeDeclaration>();
  const names: string[] = [];
  for (let reference: ts.Expression | undefined = start; reference;) {
    const own: ts.ClassLikeDeclaration | undefined = code
      .declarationsOf(reference)
      .filter(isOwn)
      .find(ts.isClassLike);
    names.push(own?.name?.text ?? finalName(reference) ?? '');
    reference = own && !types.has(own) ? baseExpression(own) : undefined;
    if (own) types.add(own);
  }
  const labels = [...types]
    .slice(0, 1)
    .flatMap((type) => findAll(type, ts.isStringLiteralLike))
    .flatMap((literal) => {
      const { parent } = withWrappers(literal);
      const field = isAssignment(parent) ? finalName(parent.left) : declaredName(literal);
      return field === undefined ? [] : `${field}=${literal.text}`;
    });
  return { names, isOwn: types.size > 0, labels };
}
