import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isScriptPath } from '../../server/src/workspace/paths.ts';
import { functionsIn, withStatement } from '../../server/test/support/mutations.ts';
import { seeded } from '../../server/test/support/random.ts';

/** Gives `use` a copy of a folder to edit. It lies beside the folder, so that it sees the same packages. */
export async function withCopy(folder, use) {
  const copy = mkdtempSync(join(dirname(folder), `${basename(folder)}-copy-`));
  const isCopied = (from, to) => {
    if (!/^(node_modules|\.git)$/.test(basename(from))) return true;
    symlinkSync(from, to);
    return false;
  };
  try {
    cpSync(folder, copy, { recursive: true, filter: isCopied });
    return await use(copy);
  } finally {
    rmSync(copy, { recursive: true });
  }
}

/** Each call of the result puts a parse that can fail first in a random function of a random one of these files. */
export function seededEditor(files) {
  const { pick } = seeded(1);
  const scripts = files.filter(
    (file) => isScriptPath(file) && functionsIn(file, readFileSync(file, 'utf8')).length > 0,
  );
  return () => {
    const file = pick(scripts);
    const text = readFileSync(file, 'utf8');
    writeFileSync(
      file,
      withStatement(text, pick(functionsIn(file, text)), 'JSON.parse(String(globalThis.name));'),
    );
  };
}
