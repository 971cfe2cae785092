import { ts } from 'ts-morph';
import { referenceName } from '../analysis/syntax/names';
import { isFunctionNode } from '../analysis/syntax/nodes';
import { isBroken, nodeAt } from '../analysis/syntax/positions';
import {
  DEFAULT_SEVERITIES,
  isAtLeast,
  RULE_NAMES,
  type RuleName,
  type Severity,
} from '../config/rule-names';
import type { Settings } from '../config/schema';
import { isGenerated, isInMarkup, originalRange } from '../workspace/components/script-map';
import { messageOf } from '../workspace/errors';
import { ESCAPE_RULES } from './escape-rules';
import { locationOf, type Finding, type Problem, type Rule, type RuleContext } from './finding';
import { fragileHandler } from './fragile-handler';
import { applyIgnoreComments } from './ignore-comments';
import { missingContract } from './missing-contract';
import { missingErrorListener } from './missing-error-listener';
import { missingGlobalHandler } from './missing-global-handler';
import { withSharedCauses } from './shared-causes';
import { swallowedError } from './swallowed-error';
import { throwAsControlFlow } from './throw-as-control-flow';
import { unverifiedContract } from './unverified-contract';

const RULES: Record<Exclude<RuleName, 'unused-ignore'>, Rule> = {
  ...ESCAPE_RULES,
  'missing-error-listener': missingErrorListener,
  'missing-global-handler': missingGlobalHandler,
  'fragile-handler': fragileHandler,
  'swallowed-error': swallowedError,
  'throw-as-control-flow': throwAsControlFlow,
  'missing-contract': missingContract,
  'unverified-contract': unverifiedContract,
};

export interface RuleResults {
  problems: Problem[];
  /** A rule that fails costs only its own findings. */
  failures: string[];
}

export function runRules(context: RuleContext, levels: Settings['rules'] = {}): RuleResults {
  const found: Problem[] = [];
  const failures: string[] = [];
  const ran = new Set<RuleName>();
  for (const name of RULE_NAMES) {
    if (name === 'unused-ignore' || levels[name] === 'off') continue;
    try {
      found.push(...RULES[name](context));
      ran.add(name);
    } catch (error) {
      failures.push(`${name} failed: ${messageOf(error)}`);
    }
  }
  let all = found;
  try {
    all = withSharedCauses(context, found);
  } catch (error) {
    failures.push(`the search for shared causes failed: ${messageOf(error)}`);
  }
  const problems = applyIgnoreComments(context, all, ran)
    .filter((problem) => !isInBrokenCode(problem) && !isInStandIn(problem))
    .flatMap((problem) => {
      const level = levels[problem.rule];
      return level === 'off' ? [] : [{ ...problem, severity: configured(problem, level) }];
    })
    .sort((a, b) => startOf(a) - startOf(b));
  return { problems, failures };
}

/** A configured severity replaces the rule's strongest; its weaker findings are never raised. */
function configured({ rule, severity }: Problem, level: Severity | undefined): Severity {
  return level && (severity === DEFAULT_SEVERITIES[rule] || isAtLeast(severity, level)) ? level : severity;
}

function ownerOf({ span, subject }: Problem): ts.Node {
  if (subject.kind === 'entry' && subject.verdict.subject.getSourceFile() === span.source)
    return subject.verdict.subject;
  return ts.findAncestor(nodeAt(span.source, span.start), isFunctionNode) ?? span.source;
}

/** Half-typed code parses as something that nobody meant. */
function isInBrokenCode(problem: Problem): boolean {
  return isBroken(ownerOf(problem));
}

/** The code that stands for markup can be an entry point, but has no faults of its own. */
function isInStandIn({ span: { source, start }, subject }: Problem): boolean {
  return subject.kind !== 'entry' && isInMarkup(source, start) && isGenerated(nodeAt(source, start));
}

function startOf({ span: { source, start } }: Problem): number {
  return originalRange(source, start, start).pos;
}

function namesAround(start: ts.Node): string[] {
  const names: string[] = [];
  for (let node = start; !ts.isSourceFile(node); node = node.parent) {
    const name = isFunctionNode(node) || ts.isClassLike(node) ? referenceName(node) : undefined;
    if (name) names.unshift(name);
  }
  return names;
}

/** The functions of a problem's file in which its outside data comes in or is used. */
export function dataOwnersOf({ subject, span }: Problem): string[] {
  if (subject.kind !== 'reliance') return [];
  const { origin, site, uses } = subject.reliance;
  return [site, origin.node, ...uses.map(({ node }) => node)]
    .filter((node) => node.getSourceFile() === span.source)
    .map((node) => namesAround(node).join(' > '));
}

function contextOf(problem: Problem): string {
  const names = namesAround(ownerOf(problem));
  const { subject, span } = problem;
  const own =
    subject.kind === 'entry' ? subject.verdict.entry.name : span.source.text.slice(span.start, span.end);
  return [...names, own.replace(/\s+/g, ' ')].join(' > ');
}

export function findingOf(problem: Problem): Finding {
  const { rule, severity, span, message, result, causes, trace = causes?.[0]?.trace ?? [] } = problem;
  return {
    rule,
    severity,
    ...locationOf(span),
    message,
    trace,
    ...(causes && { result, causes }),
    context: contextOf(problem),
  };
}
