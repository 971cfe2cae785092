import cors from 'cors';

const load = () => fetch('http://settings/origins');

export const stored = cors({ origin: async (origin, done) => done(null, await load()) }); // unguarded
export const parsed = cors({ origin: (origin, done) => done(null, new URL(origin).port === '80') }); // host-caught
