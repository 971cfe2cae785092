import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? candidates.find((file) => existsSync(file));
}

export function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its executable.');
  const offline = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', offline] });
}
