import { leaves, mends, SERVER } from '../support/fixing';

const WAIT = "await fetch('http://a.b')";
const onTimer = (state, body) => `${SERVER}${state}\nsetInterval(async () => {\n  ${body}\n}, 9);`;
const caching = (more) => `${SERVER}const cache = new Map();
function load(key) {
  if (cache.has(key)) return cache.get(key);
  const loading = fetch('http://a.b');
  cache.set(key, loading);
  return loading;
}
${more}
setInterval(async () => {
  await load('a');
}, 9);`;

describe('work that has said more than it has done', () => {
  leaves(
    {
      'an open transaction': [
        onTimer('', `await db.query('BEGIN');\n  ${WAIT};\n  await db.query('COMMIT');`),
        /transaction open/,
      ],
      "one that a client's methods begin and end": [
        onTimer('', `const work = await db.transaction();\n  ${WAIT};\n  await work.commit();`),
        /transaction open/,
      ],
      'a flag that no longer calls for the work': [
        onTimer('let isDirty = true;', `if (!isDirty) return;\n  isDirty = false;\n  ${WAIT};`),
        /counts the work as done/,
      ],
      'an id that counts as seen': [
        onTimer('const seen = new Set();', `if (seen.has(id)) return;\n  seen.add(id);\n  ${WAIT};`),
        /counts the work as done/,
      ],
      'a rejection in a cache': [caching(''), /cache keeps the rejected promise/],
      'the outcome of the last try': [
        onTimer('let isLeader = false;', `const reply = ${WAIT};\n  isLeader = reply.ok;`),
        /the last outcome would stand/,
      ],
    },
    { installed: false },
  );

  mends({
    'a flag that is cleared after the work calls for it again': [
      onTimer('let isDirty = true;', `if (!isDirty) return;\n  ${WAIT};\n  isDirty = false;`),
      /catch/,
    ],
    'a cache that can forget': [caching('setInterval(() => cache.delete("a"), 9);'), /catch/],
    'a transaction that has not begun': [
      onTimer('', `${WAIT};\n  db.exec('BEGIN');\n  db.exec('COMMIT');`),
      /catch/,
    ],
  });
});
