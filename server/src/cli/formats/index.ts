import type { Report } from '../../service/report';
import type { Terminal } from '../terminal';
import { formatJson } from './json';
import { formatText, type TextOptions } from './text';

export const FORMATS = {
  text: formatText,
  json: formatJson,
} satisfies Record<string, (report: Report, terminal: Terminal, options: TextOptions) => string>;

export type FormatName = keyof typeof FORMATS;
