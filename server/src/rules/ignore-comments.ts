import type { ts } from 'ts-morph';
import { isInLiteralText } from '../analysis/syntax/positions';
import { hasCauseIn } from '../analysis/judge/escapes/evidence';
import { headOf, type Span } from '../analysis/syntax/spans';
import { isRuleName, RULE_NAMES, type RuleName } from '../config/rule-names';
import { didYouMean } from '../config/validate';
import { cached } from '../workspace/collections';
import {
  isInScript,
  originalRange,
  originalTextOf,
  scriptMapOf,
  scriptOffset,
  segmentAt,
} from '../workspace/components/script-map';
import type { Problem, RuleContext } from './finding';

const COMMENT =
  /\/\/ *bugproof-ignore\b(.*)|\/\* *bugproof-ignore\b(.*?)\*\/|<!-- *bugproof-ignore\b(.*?)-->/g;
const COMMENT_LINE = /^\s*(\/\/|\{?\/\*.*\*\/\}?\s*$|<!--.*-->\s*$)/;

interface IgnoreComment {
  span: Span;
  rules: string[];
  reason: string;
  /** The next line that holds code. */
  line: number;
}

/** A comment that names one of these also silences a cause on its line, in the findings of both. */
const ESCAPE_RULES: readonly string[] = ['unguarded-entry-point', 'floating-rejection'];

const comments = new WeakMap<ts.SourceFile, IgnoreComment[]>();

function ignoreCommentsIn(source: ts.SourceFile): IgnoreComment[] {
  return cached(comments, source, () =>
    originalTextOf(source).includes('bugproof-ignore') ? parseComments(source) : [],
  );
}

function silences({ rules, line }: IgnoreComment, rule: string, { source, start }: Span): boolean {
  // A comment cannot stand inside a tag, so one above it holds for all of its attributes.
  const places = [originalRange(source, start, start).pos, segmentAt(source, start)?.element ?? []].flat();
  return (
    rules.includes(rule) && places.some((each) => source.getLineAndCharacterOfPosition(each).line === line)
  );
}

export function isIgnored({ rule, span }: Problem): boolean {
  return ignoreCommentsIn(span.source).some((comment) => silences(comment, rule, span));
}

export function isSilencedCause(node: ts.Node): boolean {
  return ignoreCommentsIn(node.getSourceFile()).some((comment) =>
    ESCAPE_RULES.some((rule) => silences(comment, rule, headOf(node))),
  );
}

function parseComments(source: ts.SourceFile): IgnoreComment[] {
  const starts = source.getLineStarts();
  const text = originalTextOf(source);
  const textOf = (line: number): string => text.slice(starts[line], starts[line + 1]);
  return [...text.matchAll(COMMENT)].flatMap((match) => {
    const { line: own, character } = source.getLineAndCharacterOfPosition(match.index);
    const isQuotedInComment = /^\s*(\*|\/[/*])/.test(textOf(own).slice(0, character));
    const isCode = isInScript(source, match.index) || scriptOffset(source, match.index) !== match.index;
    const isComment =
      match[3] === undefined
        ? isCode && !isInLiteralText(source, match.index)
        : scriptMapOf(source) !== undefined;
    if (isQuotedInComment || !isComment) return [];
    let line = own + 1;
    while (line < starts.length && COMMENT_LINE.test(textOf(line))) line++;
    const [names = '', ...reason] = (match[1] ?? match[2] ?? match[3] ?? '').split(':');
    const span = { source, start: match.index, end: match.index + match[0].length };
    return [{ span, line, rules: names.split(/[\s,]+/).filter(Boolean), reason: reason.join(':').trim() }];
  });
}

function faultOf(
  { rules, reason }: IgnoreComment,
  used: readonly string[],
  ran: ReadonlySet<RuleName>,
): string | undefined {
  const unknown = rules.find((name) => !isRuleName(name));
  if (rules.length === 0) return 'This comment names no rule. Write "bugproof-ignore RULE: reason".';
  if (unknown) return `There is no rule ${JSON.stringify(unknown)}.${didYouMean(unknown, RULE_NAMES)}`;
  const unused = rules.filter(isRuleName).find((name) => ran.has(name) && !used.includes(name));
  if (unused) return `This comment silences nothing: the next line has no ${unused} finding.`;
  return reason ? undefined : 'This comment gives no reason. Write "bugproof-ignore RULE: reason".';
}

/** Takes out the problems that comments silence, and adds one for each comment that is at fault. */
export function applyIgnoreComments(
  { analysis, source }: RuleContext,
  problems: Problem[],
  ran: ReadonlySet<RuleName>,
): Problem[] {
  const remaining = new Set(problems);
  for (const comment of ignoreCommentsIn(source)) {
    const silenced = problems.filter(({ rule, span }) => silences(comment, rule, span));
    for (const problem of silenced) remaining.delete(problem);
    const starts = source.getLineStarts();
    const line = {
      pos: starts[comment.line] ?? source.end,
      end: (starts[comment.line + 1] ?? source.end + 1) - 1,
    };
    const forCauses = comment.rules.filter((rule) => ESCAPE_RULES.includes(rule));
    const used = [
      ...silenced.map(({ rule }) => rule),
      ...(forCauses.length > 0 && hasCauseIn(analysis, source, line) ? forCauses : []),
    ];
    const message = faultOf(comment, used, ran);
    const isIdle = used.length === 0 && comment.rules.length > 0 && comment.rules.every(isRuleName);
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
