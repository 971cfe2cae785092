import type { Severity } from '../../config/rule-names';
import { stepsAndCausesOf } from '../../rules/finding';
import type { Report } from '../../service/report';
import { atRepositoryRoot, printable, shownPath, type Terminal } from './terminal';
import { shownIn, type TextOptions } from './text';

const COMMANDS: Record<Severity, string> = {
  error: 'error',
  warning: 'warning',
  information: 'notice',
  hint: 'notice',
};

function asData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function annotation(command: string, properties: Record<string, string | number>, message: string): string {
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${asData(String(value)).replace(/[:,]/g, encodeURIComponent)}`,
  );
  return `::${command} ${list.join(',')}::${asData(message)}\n`;
}

/** Workflow commands. GitHub shows only a few for each step, so notes and hints are left out unless asked for. */
export function formatGithub(report: Report, terminal: Terminal, options: TextOptions): string {
  const root = atRepositoryRoot(terminal);
  const lines = shownIn(report, options).map((finding) => {
    const { severity, file, line, column, endLine, endColumn, rule, message } = finding;
    const steps = stepsAndCausesOf(finding).map(
      (step) => `${shownPath(root, step.file)}:${step.line}: ${step.message}`,
    );
    const place = { file: shownPath(root, file), line, col: column, endLine, endColumn };
    return annotation(
      COMMANDS[severity],
      { ...place, title: `bugproof ${rule}` },
      [message, ...steps].join('\n'),
    );
  });
  const failures = report.skipped.map(({ file, reason }) =>
    annotation('error', { file: shownPath(root, file), title: 'bugproof could not check this file' }, reason),
  );
  return [...lines, ...failures].join('');
}
