import type { Host } from '../model/host';
import { NOTHING_CAUGHT } from './shared';

// These packages wait for a hook to call its callback, and never look at the promise that it gives.

export const passport: Host = {
  name: 'passport',
  runtime: 'node',
  entries: [
    { call: ['{,@*/}passport-*:{,*Strategy}', 'openid-client:Strategy'], label: 'verify callback' },
    { call: ['passport:{,*.}{serializeUser,deserializeUser,authenticate}'], label: '$name callback' },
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
  waitsForCallback: true,
  wantsTextIn: ['destination', 'filename'],
};

export const cors: Host = {
  name: 'cors',
  package: 'cors',
  runtime: 'node',
  entries: [{ call: ['cors:'], members: ['origin'], label: 'CORS $name hook' }],
  onThrow: 'caught',
  onRejection: 'uncaught',
};

/** Callbacks that carry a route on, once a session's store or an upload has answered. Express is off the stack by then. */
export const routeCallbacks: Host = {
  name: 'node-callback',
  runtime: 'node',
  entries: [
    {
      call: [
        'express:*.session.{save,regenerate,destroy,reload}',
        'express-session:Session.{save,regenerate,destroy,reload}',
        'express:*.{login,logIn,logout,logOut}',
        'multer:().{single,array,fields,any,none}()',
      ],
      label: '$name callback',
    },
  ],
  ...NOTHING_CAUGHT,
};

/** A session store answers by its callbacks, and nobody looks at a promise that it gives. */
export const sessionStores: Host = {
  name: 'node-callback',
  runtime: 'node',
  entries: [
    {
      method: ['get', 'set', 'destroy', 'touch'],
      extends: ['express-session:{,*.}Store'],
      label: "session store's $name",
    },
  ],
  onThrow: 'caught',
  onRejection: 'uncaught',
};

export const smtpServer: Host = {
  name: 'smtp-server',
  package: 'smtp-server',
  runtime: 'node',
  entries: [
    {
      call: ['smtp-server:SMTPServer'],
      members: ['onConnect', 'onAuth', 'onMailFrom', 'onRcptTo', 'onData'],
      label: '$name hook',
    },
  ],
  ...NOTHING_CAUGHT,
};
