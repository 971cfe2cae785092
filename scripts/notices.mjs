import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const TYPESCRIPT_FOLDER = 'node_modules/typescript';

function noticeOf(folder, title) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[sc]e|copying|third-?party-?notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${title ?? `${name} ${version}`} (${license})`, ...texts].join('\n\n');
}

/** The licence of each package that has a file in the bundles. */
export function noticesFor(inputs) {
  const folders = new Set(
    inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => noticeOf(folder));
  notices.push(noticeOf(TYPESCRIPT_FOLDER, 'TypeScript, as embedded in @ts-morph/common'));
  return `Bugproof bundles the following software.\n\n${notices.join(`\n\n${'-'.repeat(72)}\n\n`)}\n`;
}
