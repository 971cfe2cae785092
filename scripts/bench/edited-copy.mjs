import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { isScriptPath } from '../../server/src/workspace/paths.ts';
import { functionsIn, withStatement } from '../../server/test/support/mutations.ts';
import { seeded } from '../../server/test/support/random.ts';

/**
 * Gives `use` a copy of a folder, and a function that makes one more edit in it: a parse that can fail, put first in
 * a random function of a random file. The copy lies beside the folder, so that it sees the same packages.
 */
export async function withEditedCopy(folder, files, use) {
  const copy = mkdtempSync(join(dirname(folder), `${basename(folder)}-bench-`));
  const { pick } = seeded(1);
  const scripts = files.filter((file) => isScriptPath(file) && functionsIn(file, readFileSync(file, 'utf8')).length > 0);
  const edit = () => {
    const file = join(copy, relative(folder, pick(scripts)));
    const text = readFileSync(file, 'utf8');
    writeFileSync(file, withStatement(text, pick(functionsIn(file, text)), 'JSON.parse(String(globalThis.name));'));
  };
  const isCopied = (from, to) => {
    if (!/^(node_modules|\.git)$/.test(basename(from))) return true;
    symlinkSync(from, to);
    return false;
  };
  try {
    cpSync(folder, copy, { recursive: true, filter: isCopied });
    return await use(copy, edit);
  } finally {
    rmSync(copy, { recursive: true });
  }
}
