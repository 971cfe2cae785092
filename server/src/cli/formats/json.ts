import type { Report } from '../../service/report';
import { shownPath, type Terminal } from '../terminal';

export function formatJson({ files, entryPoints, findings, skipped }: Report, terminal: Terminal): string {
  const relative = <T extends { file: string }>(item: T): T => ({
    ...item,
    file: shownPath(terminal, item.file),
  });
  const document = {
    version: 1,
    files,
    entryPoints: entryPoints.map(relative),
    findings: findings.map((finding) => ({ ...relative(finding), trace: finding.trace.map(relative) })),
    skipped: skipped.map(relative),
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
