import type { ts } from 'ts-morph';
import { isInLiteralText } from '../analysis/syntax/positions';
import type { Span } from '../analysis/judge/escapes/verdicts';
import { isRuleName, RULE_NAMES, type RuleName } from '../config/rule-names';
import { didYouMean } from '../config/validate';
import type { Problem } from './finding';

const COMMENT = /\/\/ *bugproof-ignore\b(.*)|\/\* *bugproof-ignore\b(.*?)\*\//g;
const COMMENT_LINE = /^\s*(\/\/|\{?\/\*.*\*\/\}?\s*$)/;

interface IgnoreComment {
  span: Span;
  rules: string[];
  reason: string;
  /** The next line that holds code. */
  line: number;
}

function ignoreCommentsIn(source: ts.SourceFile): IgnoreComment[] {
  const starts = source.getLineStarts();
  const textOf = (line: number): string => source.text.slice(starts[line], starts[line + 1]);
  return [...source.text.matchAll(COMMENT)].flatMap((match) => {
    const { line: own, character } = source.getLineAndCharacterOfPosition(match.index);
    const isQuotedInComment = /^\s*(\*|\/[/*])/.test(textOf(own).slice(0, character));
    if (isQuotedInComment || isInLiteralText(source, match.index)) return [];
    let line = own + 1;
    while (line < starts.length && COMMENT_LINE.test(textOf(line))) line++;
    const [names = '', ...reason] = (match[1] ?? match[2] ?? '').split(':');
    const span = { source, start: match.index, end: match.index + match[0].length };
    return [{ span, line, rules: names.split(/[\s,]+/).filter(Boolean), reason: reason.join(':').trim() }];
  });
}

function faultOf(
  { rules, reason }: IgnoreComment,
  silenced: Problem[],
  ran: ReadonlySet<RuleName>,
): string | undefined {
  const unknown = rules.find((name) => !isRuleName(name));
  if (rules.length === 0) return 'This comment names no rule. Write "bugproof-ignore RULE: reason".';
  if (unknown) return `There is no rule ${JSON.stringify(unknown)}.${didYouMean(unknown, RULE_NAMES)}`;
  const unused = rules
    .filter(isRuleName)
    .find((name) => ran.has(name) && !silenced.some(({ rule }) => rule === name));
  if (unused) return `This comment silences nothing: the next line has no ${unused} finding.`;
  return reason ? undefined : 'This comment gives no reason. Write "bugproof-ignore RULE: reason".';
}

/** Takes out the problems that comments silence, and adds one for each comment that is at fault. */
export function applyIgnoreComments(
  source: ts.SourceFile,
  problems: Problem[],
  ran: ReadonlySet<RuleName>,
): Problem[] {
  if (!source.text.includes('bugproof-ignore')) return problems;
  const remaining = new Set(problems);
  for (const comment of ignoreCommentsIn(source)) {
    const silenced = problems.filter(
      ({ rule, span }) =>
        comment.rules.includes(rule) &&
        source.getLineAndCharacterOfPosition(span.start).line === comment.line,
    );
    for (const problem of silenced) remaining.delete(problem);
    const message = faultOf(comment, silenced, ran);
    const isIdle = silenced.length === 0 && comment.rules.length > 0 && comment.rules.every(isRuleName);
    if (message)
      remaining.add({
        rule: 'unused-ignore',
        severity: 'information',
        span: comment.span,
        message,
        subject: { kind: 'comment', isIdle },
      });
  }
  return [...remaining];
}
