import type { RuleName } from '../config/rule-names';
import { shippedFile } from '../workspace/installation';
import { readText } from '../workspace/text-files';

export function rulePageFile(rule: RuleName): string {
  return shippedFile(`docs/rules/${rule}.md`);
}

/** Its Markdown, without the links to other pages, which lead nowhere outside the manual. */
export function rulePage(rule: RuleName): string {
  return readText(rulePageFile(rule)).replace(/\[([^\]]+)\]\((?!https:)[^)\s]*(?:\.md|#)[^)\s]*\)/g, '$1');
}
