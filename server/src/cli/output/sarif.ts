import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { version } from '../../../../package.json';
import {
  DEFAULT_SEVERITIES,
  RULE_NAMES,
  RULE_SUMMARIES,
  type RuleName,
  type Severity,
} from '../../config/rule-names';
import type { Location } from '../../rules/finding';
import type { Report } from '../../service/report';
import { rulePage } from '../../service/rule-pages';
import type { Skipped } from '../../workspace/discovery';
import { atRepositoryRoot, shownPath, type Terminal } from './terminal';
import type { TextOptions } from './text';

const LEVELS: Record<Severity, string> = {
  error: 'error',
  warning: 'warning',
  information: 'note',
  hint: 'note',
};

/** In a SARIF message, brackets start a link and braces a placeholder. */
function messageOfText(text: string): { text: string } {
  return { text: text.replace(/[[\]]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}

function hashOf(text: string, length: number): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length);
}

function describeRule(id: RuleName): object {
  const page = rulePage(id);
  const opening = page.split(/\r?\n\r?\n/)[1]?.replace(/\s+/g, ' ') ?? '';
  const help = messageOfText(page).text;
  return {
    id,
    shortDescription: { text: RULE_SUMMARIES[id] },
    fullDescription: messageOfText(opening),
    help: { text: help, markdown: page },
    defaultConfiguration: { level: LEVELS[DEFAULT_SEVERITIES[id]] },
  };
}

export function formatSarif(
  { findings, skipped, unread }: Report,
  terminal: Terminal,
  { all }: TextOptions,
): string {
  const root = atRepositoryRoot(terminal);
  const artifact = (file: string): object => ({
    uri: shownPath(root, file).split('/').map(encodeURIComponent).join('/'),
    uriBaseId: 'SRCROOT',
  });
  const place = ({ file, line, column, endLine, endColumn }: Location): object => ({
    physicalLocation: {
      artifactLocation: artifact(file),
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  });
  const seen = new Map<string, number>();
  const results = findings
    .filter(({ severity }) => all === true || severity !== 'hint')
    .map((finding) => {
      const { rule, severity, message, trace, context } = finding;
      const key = JSON.stringify([rule, shownPath(terminal, finding.file), context]);
      seen.set(key, (seen.get(key) ?? 0) + 1);
      const flows = (finding.causes?.map((cause) => cause.trace) ?? [trace])
        .filter(({ length }) => length > 0)
        .map((steps) => [{ ...finding, message: context }, ...steps])
        .map((steps) =>
          steps.map((step) => ({ location: { ...place(step), message: messageOfText(step.message) } })),
        );
      return {
        ruleId: rule,
        ruleIndex: RULE_NAMES.indexOf(rule),
        level: LEVELS[severity],
        message: messageOfText(message),
        locations: [place(finding)],
        partialFingerprints: {
          'bugproof/v1': `${hashOf(key, 32)}:${seen.get(key)}`,
          // The only one that GitHub reads. It adds the rule and the path itself.
          primaryLocationLineHash: `${hashOf(context, 16)}:${seen.get(key)}`,
        },
        codeFlows:
          flows.length > 0 ? flows.map((locations) => ({ threadFlows: [{ locations }] })) : undefined,
      };
    });
  const notice =
    (level: string) =>
    ({ file, reason }: Skipped): object => ({
      level,
      message: messageOfText(reason),
      locations: [{ physicalLocation: { artifactLocation: artifact(file) } }],
    });
  const notices = [...skipped.map(notice('error')), ...unread.map(notice('note'))];
  const run = {
    tool: { driver: { name: 'Bugproof', version, rules: RULE_NAMES.map(describeRule) } },
    originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(`${root.cwd}/`).href } },
    columnKind: 'utf16CodeUnits',
    invocations: [{ executionSuccessful: skipped.length === 0, toolExecutionNotifications: notices }],
    results,
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
