import type { Host } from '../model/host';
import { NOTHING_CAUGHT } from './shared';

// These packages wait for a hook to call its callback, and never look at the promise that it gives.

export const passport: Host = {
  name: 'passport',
  runtime: 'node',
  entries: [
    { call: ['{,@*/}passport-*:{,*Strategy}', 'openid-client:Strategy'], label: 'verify callback' },
    { call: ['passport:{,*.}{serializeUser,deserializeUser}'], label: '$name callback' },
  ],
  onThrow: 'caught',
  onRejection: 'uncaught',
};

export const multer: Host = {
  name: 'multer',
  package: 'multer',
  runtime: 'node',
  entries: [
    {
      call: ['multer:{,diskStorage}'],
      members: ['fileFilter', 'destination', 'filename'],
      label: '$name hook',
    },
  ],
  // They run on the stack of the upload's parser, long after the route's own.
  ...NOTHING_CAUGHT,
};

export const cors: Host = {
  name: 'cors',
  package: 'cors',
  runtime: 'node',
  entries: [{ call: ['cors:'], members: ['origin'], label: 'CORS $name hook' }],
  onThrow: 'caught',
  onRejection: 'uncaught',
};
