import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Mocha from 'mocha';

export function run() {
  const mocha = new Mocha({ timeout: 120_000, slow: 60_000, failZero: true });
  for (const name of readdirSync(__dirname).sort()) {
    if (name.endsWith('.test.js')) mocha.addFile(join(__dirname, name));
  }
  return new Promise((resolve, reject) => {
    const runner = mocha.run((failed) => {
      writeFileSync(process.env.BUGPROOF_RESULT_FILE, `${runner.stats.passes} passed, ${failed} failed`);
      if (failed > 0) reject(new Error(`${failed} failed`));
      else resolve(undefined);
    });
  });
}
