import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { version } from '../../../../package.json';
import { DEFAULT_SEVERITIES, RULE_NAMES, RULE_SUMMARIES, type Severity } from '../../config/rule-names';
import type { Location } from '../../rules/finding';
import type { Report } from '../../service/report';
import { shownPath, type Terminal } from './terminal';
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

export function formatSarif({ findings, skipped }: Report, terminal: Terminal, { all }: TextOptions): string {
  const artifact = (file: string): object => ({
    uri: shownPath(terminal, file).split('/').map(encodeURIComponent).join('/'),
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
      const steps = [{ ...finding, message: context }, ...trace].map((step) => ({
        location: { ...place(step), message: messageOfText(step.message) },
      }));
      return {
        ruleId: rule,
        ruleIndex: RULE_NAMES.indexOf(rule),
        level: LEVELS[severity],
        message: messageOfText(message),
        locations: [place(finding)],
        partialFingerprints: {
          'bugproof/v1': `${createHash('sha256').update(key).digest('hex').slice(0, 32)}:${seen.get(key)}`,
        },
        codeFlows: trace.length > 0 ? [{ threadFlows: [{ locations: steps }] }] : undefined,
      };
    });
  const rules = RULE_NAMES.map((id) => ({
    id,
    shortDescription: { text: RULE_SUMMARIES[id] },
    defaultConfiguration: { level: LEVELS[DEFAULT_SEVERITIES[id]] },
  }));
  const failures = skipped.map(({ file, reason }) => ({
    level: 'error',
    message: messageOfText(reason),
    locations: [{ physicalLocation: { artifactLocation: artifact(file) } }],
  }));
  const run = {
    tool: { driver: { name: 'Bugproof', version, rules } },
    originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(`${terminal.cwd}/`).href } },
    columnKind: 'utf16CodeUnits',
    invocations: [{ executionSuccessful: skipped.length === 0, toolExecutionNotifications: failures }],
    results,
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
