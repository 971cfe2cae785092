import { readFile, writeFile } from 'node:fs/promises';

export const load = () => readFile('list'); // host-caught

export const actions = {
  add: () => writeFile('list', 'a'), // host-caught
  clear: () => void writeFile('list', ''), // unguarded
};
