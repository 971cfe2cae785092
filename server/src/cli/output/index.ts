import type { Report } from '../../service/report';
import type { Terminal } from './terminal';
import { formatGithub } from './github';
import { formatJson } from './json';
import { formatSarif } from './sarif';
import { formatConcise, formatText, type TextOptions } from './text';

export const FORMATS = {
  text: formatText,
  concise: formatConcise,
  json: formatJson,
  sarif: formatSarif,
  github: formatGithub,
} satisfies Record<string, (report: Report, terminal: Terminal, options: TextOptions) => string>;

export type FormatName = keyof typeof FORMATS;
