import { ts } from 'ts-morph';
import { isOwn } from '../resolve/code';
import { ITERATOR } from '../syntax/file-index';
import { textOfName } from '../syntax/names';
import { isAssignment } from '../syntax/nodes';
import { answerOf, effectOfCallback, type Effect } from './effect';
import { lazy, type Flow, type Question, type Result } from './flow';
import type { Walk } from './walk';

function summariesOf(site: ts.Node, functions: readonly ts.Node[], question: Question): Flow {
  const runs: Effect['runs'] = functions.map((node) => ({
    unit: { kind: 'function', node },
    step: { node: site, into: node },
  }));
  return answerOf({ runs }, question);
}

export function runAccessors(walk: Walk, access: ts.PropertyAccessExpression): void {
  const { code } = walk.resolver;
  if (code.mentions('accessors', access.name.text).length === 0) return;
  const isWritten = isAssignment(access.parent) && access.parent.left === access;
  const accessors = (): ts.Node[] =>
    code
      .declarationsOf(access)
      .filter((each) => isOwn(each) && (isWritten ? ts.isSetAccessor(each) : ts.isGetAccessor(each)));
  walk.raise(lazy(() => summariesOf(access, accessors(), 'throws')));
}

export function runDestructuredGetters(walk: Walk, pattern: ts.ObjectBindingPattern): void {
  const { code } = walk.resolver;
  for (const element of pattern.elements) {
    const name = textOfName(element.propertyName ?? element.name) ?? '';
    if (code.mentions('accessors', name).length === 0) continue;
    const getters = (): ts.Node[] =>
      (code.checker.getTypeAtLocation(pattern).getProperty(name)?.declarations ?? [])
        .filter(isOwn)
        .filter(ts.isGetAccessor);
    walk.raise(lazy(() => summariesOf(element, getters(), 'throws')));
  }
}

/** A loop over an instance runs its class's `[Symbol.iterator]`. */
export function runIterator(walk: Walk, iterable: ts.Expression): void {
  const { resolver, frame } = walk;
  const iterators = resolver.code.mentions('members', ITERATOR);
  if (iterators.length === 0) return;
  const own = (): ts.Node[] => {
    const classes = resolver
      .valuesOf(iterable, frame)
      .flatMap((each) => (each.kind === 'instance' ? each.node : []));
    return iterators.filter(({ parent }) => classes.some((type) => type === parent));
  };
  walk.raise(lazy(() => summariesOf(iterable, own(), 'iterated')));
}

export function runTag(walk: Walk, { tag }: ts.TaggedTemplateExpression): Result {
  let known: Effect | undefined;
  const effect = (): Effect => (known ??= effectOfCallback(walk, tag));
  walk.raise(lazy(() => effect().throws));
  return (use) => lazy(() => effect().result(use));
}
