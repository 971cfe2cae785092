import { withPlaces } from '../../rules/finding';
import type { Report } from '../../service/report';
import { shownPath, type Terminal } from './terminal';

export function formatJson(
  { files, entryPoints, findings, baselined, skipped, unread }: Report,
  terminal: Terminal,
): string {
  const relative = <T extends { file: string }>(item: T): T => ({
    ...item,
    file: shownPath(terminal, item.file),
  });
  const document = {
    version: 1,
    files,
    entryPoints: entryPoints.map((entry) => ({ ...relative(entry), trace: entry.trace.map(relative) })),
    findings: findings.map((finding) => withPlaces(finding, relative)),
    baselined,
    skipped: skipped.map(relative),
    unread: unread.map(relative),
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
