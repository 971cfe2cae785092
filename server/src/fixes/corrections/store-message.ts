import { renderedErrorsIn } from '../../analysis/syntax/rendered-errors';
import { unwrap } from '../../analysis/syntax/nodes';
import type { Problem } from '../../rules/finding';
import { asText } from '../text/errors';
import { replaceNode, type Fix } from '../text/fix';

/** Gives a component the text of the error that it draws. Undefined for any other problem. */
export function storeMessage({ span, escapes: [first] = [] }: Problem): Fix | undefined {
  const rendered = renderedErrorsIn(span.source).find(({ storing }) => storing === first?.node);
  if (!rendered) return undefined;
  return {
    title: "Store the error's message",
    edits: [replaceNode(rendered.error, asText(unwrap(rendered.error).getText()))],
  };
}
