import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const CLI = resolve(import.meta.dirname, '../../dist/cli.js');

/** Megabytes, of a process and its children: `VmHWM` is the peak and `VmRSS` the present. Linux only. */
export function memoryOf(pid, field) {
  try {
    const own =
      Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) /
      1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
    );
    return children.reduce((sum, child) => sum + memoryOf(child, field), own);
  } catch {
    // It has just ended.
    return 0;
  }
}

/** Runs a linter once. One that fails must not pass for a fast one. */
export async function measure(args, cwd, env = {}) {
  const start = performance.now();
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let [megabytes, output] = [0, ''];
  child.stdout.on('data', (chunk) => (output += chunk));
  const sampler = setInterval(() => (megabytes = Math.max(megabytes, memoryOf(child.pid, 'VmHWM'))), 100);
  const [status] = await once(child, 'close');
  clearInterval(sampler);
  if (status !== 0 && status !== 1) throw new Error(`${args[0]} ended with ${status}:\n${output}`);
  return { seconds: (performance.now() - start) / 1000, megabytes, output };
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

export const rounded = (value, digits = 0) => Number(value.toFixed(digits));
