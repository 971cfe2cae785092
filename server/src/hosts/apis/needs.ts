import type { ApiPattern } from '../model/host';

/** A call that fails on an argument of another type, a missing one included. */
export interface ArgumentNeed {
  api: ApiPattern[];
  need: 'string' | 'object';
  /** It needs this of each argument, and not only of the first. */
  isOfAll?: boolean;
  /** It gives the failure to its promise or its callback, unless its name ends in `Sync`. */
  isDeferred?: boolean;
  /** It takes other types too, or does no harm with them, so any test of the value or a default will do. */
  isLenient?: boolean;
}

export const ARGUMENT_NEEDS: readonly ArgumentNeed[] = [
  { api: ['{bcrypt,bcryptjs}:{hash,compare}{,Sync}', 'argon2:hash'], need: 'string', isDeferred: true },
  { api: ['path:{join,resolve}'], need: 'string', isOfAll: true, isLenient: true },
  {
    api: [
      'path:{basename,dirname,extname,normalize,parse}',
      '{global,buffer}:Buffer.from',
      'crypto:create{Hash,Hmac}().update',
      // These check their path at once, though they give all other failures to a callback.
      'fs:{readFile,readdir,stat,unlink,mkdir,rm,rename,createReadStream,createWriteStream}',
    ],
    need: 'string',
    isLenient: true,
  },
  // These check their content at once, as they do their path.
  { api: ['fs:{writeFile,appendFile}{,Sync}'], need: 'string', isOfAll: true, isLenient: true },
  { api: ['global:Object.{keys,values,entries}'], need: 'object', isLenient: true },
];
