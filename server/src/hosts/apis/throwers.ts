import { EMIT } from './protocols';
import type { Behaviour } from '../model/behaviour';

const FS = '{fs,graceful-fs,fs-extra}';
const VALIDATION_ERRORS = ['ZodError', 'ValiError', 'ValidationError', 'StructError'];

const parsing: Behaviour[] = [
  {
    api: ['global:JSON.parse'],
    throws: 'throws on bad input',
    safeWith: 'json',
    checkedBy: ['is*{Json,JSON}*'],
    classes: ['SyntaxError'],
  },
  {
    api: ['global:JSON.stringify'],
    throws: 'throws on a bigint',
    safeWith: 'no-bigint',
    classes: ['TypeError'],
  },
  {
    api: ['global:{decodeURI,decodeURIComponent}'],
    throws: 'throws on a malformed escape',
    classes: ['URIError'],
    safeWith: 'encoded',
  },
  { api: ['{global,buffer}:{,*.}atob'], throws: 'throws on text that is not Base64', safeWith: 'encoded' },
  { api: ['{global,buffer}:{,*.}btoa'], throws: 'throws on characters above U+00FF', safeWith: 'encoded' },
  {
    api: ['global:BigInt'],
    throws: 'throws on anything but an integer',
    safeWith: 'integer',
    checkedBy: ['test', 'isInteger', 'isSafeInteger'],
  },
  {
    api: ['{global,url}:URL'],
    throws: 'throws on an invalid URL',
    safeWith: 'url',
    checkedBy: ['canParse', 'is*{Url,URL}*'],
    classes: ['TypeError'],
  },
  { api: ['url:fileURLToPath'], throws: 'throws on a URL that is no file URL', safeWith: 'url' },
  {
    api: ['global:RegExp'],
    throws: 'throws on an invalid pattern',
    safeWith: 'pattern',
    classes: ['SyntaxError'],
  },
  {
    api: ['global:String.{match,matchAll,search}'],
    throws: 'throws on text that is an invalid pattern',
    safeWith: 'search',
    classes: ['SyntaxError'],
  },
  {
    api: ['global:*{DateTimeFormat,DateTimeFormat()}.{format,formatToParts}'],
    throws: 'throws on an invalid date',
    classes: ['RangeError'],
    safeWith: 'date',
    checkedBy: ['isNaN', 'isFinite', 'isValid'],
  },
  {
    api: ['global:{Date(),Date}.toISOString'],
    throws: 'throws on an invalid date',
    classes: ['RangeError'],
    safeWith: 'clock',
    checkedBy: ['isNaN', 'isFinite', 'isValid'],
  },
  {
    api: ['global:{eval,Function}', 'vm:{Script,runIn*Context,*.runIn*Context,compileFunction}'],
    throws: 'throws when the code does',
    safeWith: 'constant',
  },
  {
    api: ['global:Intl.{Locale,getCanonicalLocales}'],
    throws: 'throws on an invalid language tag',
    safeWith: 'constant',
  },
  {
    api: ['global:Intl.{DateTimeFormat,NumberFormat}', 'global:*.toLocale{,Date,Time}String'],
    classes: ['RangeError'],
    throws: 'throws on an unknown time zone or currency',
    safeWith: 'options',
  },
  {
    api: ['global:String.repeat', '?:*.repeat', '{global,buffer}:Buffer.{alloc,allocUnsafe}'],
    throws: 'throws on a negative or huge count',
    safeWith: 'count',
    classes: ['RangeError'],
  },
  {
    api: ['{global,?}:*.{reduce,reduceRight}'],
    runs: 'returned',
    throws: 'throws on an empty array, with no initial value',
    safeWith: 'filled',
    classes: ['TypeError'],
    assertion: true,
  },
  {
    api: ['{global,util}:TextDecoder{,()}.decode'],
    throws: 'throws on malformed bytes',
    safeWith: 'lenient',
    classes: ['TypeError'],
  },
  { api: ['global:String.fromCodePoint'], throws: 'throws on an invalid code point', safeWith: 'integer' },
  { api: ['{global,util}:TextDecoder'], throws: 'throws on an unknown encoding', safeWith: 'constant' },
  { api: ['util:parseArgs'], throws: 'throws on an unknown option' },
  { api: ['util:MIMEType'], throws: 'throws on an invalid media type', safeWith: 'constant' },
];

const node: Behaviour[] = [
  { api: [`${FS}:{existsSync,closeSync,fstatSync,pathExistsSync}`] },
  {
    api: [
      `${FS}:{readFileSync,readdirSync,statSync,lstatSync,realpathSync,unlinkSync,readJsonSync,readJSONSync}`,
    ],
    throws: 'throws when the file is missing or off limits',
    safeWith: 'own-file',
    checkedBy: ['existsSync', 'pathExistsSync'],
  },
  { api: [`${FS}:*Sync`, 'fs:watch', 'process:chdir'], throws: 'throws when the file system refuses' },
  { api: ['fs/promises:*', 'fs:promises.*'], rejects: 'rejects when the file system refuses' },
  { api: ['child_process:{execSync,execFileSync}'], throws: 'throws when the command fails' },
  { api: ['process:kill'], throws: 'throws when the process is gone', safeWith: 'own-process' },
  { api: ['process:{setuid,setgid,seteuid,setegid,initgroups}'], throws: 'throws without the privilege' },
  {
    api: ['zlib:{gunzip,inflate,inflateRaw,unzip,brotliDecompress,zstdDecompress}Sync'],
    throws: 'throws on corrupt data',
  },
  {
    api: [
      '{buffer,global}:Buffer*.read{Int,UInt,Uint,BigInt,BigUInt,Float,Double}*',
      '*:*.read{Int,UInt,Uint,BigInt,BigUInt,Float,Double}*{BE,LE}',
      'global:DataView*.get{Int,Uint,Float,Big}*',
    ],
    throws: 'throws past the end of the data',
    classes: ['RangeError'],
    checkedBy: ['length', 'byteLength'],
  },
  {
    api: ['crypto:timingSafeEqual'],
    throws: 'throws when the lengths differ',
    checkedBy: ['length', 'byteLength'],
  },
  {
    api: ['crypto:{createHash,createHmac,createSign,createVerify}'],
    throws: 'throws on an unknown algorithm',
    safeWith: 'constant',
  },
  {
    api: [
      'crypto:{createDecipheriv,createPublicKey,createPrivateKey,X509Certificate}',
      'tls:createSecureContext',
    ],
    throws: 'throws on a malformed key or IV',
  },
  {
    api: [
      'crypto:{createDecipheriv(),Decipher*}.{final,setAuthTag}',
      'crypto:{privateDecrypt,publicDecrypt}',
    ],
    throws: 'throws on data that does not decrypt',
  },
  {
    api: ['http:{validateHeaderName,validateHeaderValue}'],
    throws: 'throws on an invalid header',
    safeWith: 'constant',
  },
  {
    api: ['http:*.{setHeader,appendHeader,writeHead}'],
    throws: 'throws on a missing value or a character that a header cannot hold',
    safeWith: 'header',
  },
  { api: ['{http,https}:{get,request}'], throws: 'throws on an invalid URL', safeWith: 'target' },
  { api: ['v8:deserialize'], throws: 'throws on corrupt data' },
  { api: ['dns/promises:*', 'dns:promises.*'], rejects: 'rejects when the name does not resolve' },
  {
    api: EMIT,
    throws: "throws an 'error' event that nobody hears",
    unlessHeard: 'error',
  },
  {
    api: ['timers/promises:set{Timeout,Immediate}', 'timers:promises.set{Timeout,Immediate}'],
    rejects: 'rejects when its signal is aborted',
    safeWith: 'no-signal',
  },
  { api: ['events:once'], rejects: "rejects on an 'error' event" },
  { api: ['assert{,/strict}:*'], throws: 'throws when its condition fails', assertion: true },
];

const web: Behaviour[] = [
  { api: ['global:{,*.}fetch'], rejects: 'rejects when the network fails' },
  {
    api: ['global:{fetch(),Body,BodyMixin,Response,Request}.{json,formData}'],
    rejects: 'rejects on a body that does not parse',
  },
  {
    api: ['global:{WebSocket,EventSource,Request}', 'ws:{,WebSocket}'],
    throws: 'throws on an invalid URL',
    safeWith: 'address',
  },
  {
    api: ['global:{Headers,Headers()}.{set,append}'],
    throws: 'throws on a character that a header cannot hold',
    safeWith: 'header',
  },
  {
    api: ['global:{localStorage,sessionStorage,Storage}.setItem'],
    throws: 'throws when storage is full or blocked',
  },
  {
    api: ['global:*.{querySelector,querySelectorAll,closest,matches}'],
    throws: 'throws on an invalid selector',
    safeWith: 'selector',
  },
  {
    api: ['global:{,*.}structuredClone'],
    throws: 'throws on functions and DOM nodes',
    safeWith: 'plain-data',
  },
  {
    api: ['global:*.{toDataURL,getImageData}'],
    throws: 'throws on a tainted or empty canvas',
    assertion: true,
  },
  {
    api: ['global:{customElements,CustomElementRegistry}.define'],
    throws: 'throws when the name is taken',
    safeWith: 'constant',
  },
  {
    api: ['global:{navigator.clipboard,Clipboard}.*{read,write,Text}'],
    rejects: 'rejects without focus or permission',
  },
  {
    api: ['global:{HTMLMediaElement,Audio()}.play'],
    rejects: 'rejects when playback is blocked or interrupted',
  },
  {
    api: [
      'global:*.{getUserMedia,getDisplayMedia,requestFullscreen,share,showOpenFilePicker,showSaveFilePicker}',
    ],
    rejects: 'rejects when the user or the browser says no',
  },
  {
    api: ['global:{*.subtle,SubtleCrypto}.{decrypt,importKey,unwrapKey}'],
    rejects: 'rejects on a bad key or data',
  },
];

const libraries: Behaviour[] = [
  {
    api: [
      '{zod,valibot}:{,*.}{parse,decode}',
      'valibot:assert',
      'superstruct:{assert,create,mask}',
      'yup:*.{validateSync,cast}',
      '{joi,@hapi/joi}:{attempt,assert}',
      'arktype:*.assert',
      'runtypes:*.check',
      '@sinclair/typebox:*.{Parse,Assert,Decode}',
    ],
    throws: 'throws on data that does not match',
    checkedBy: ['safeParse', 'is', 'isValidSync'],
    classes: VALIDATION_ERRORS,
    validates: 'throws',
  },
  {
    api: [
      '{zod,valibot}:{,*.}parseAsync',
      'yup:*.validate',
      '{joi,@hapi/joi}:*.validateAsync',
      'class-validator:validateOrReject',
    ],
    rejects: 'rejects on data that does not match',
    classes: VALIDATION_ERRORS,
    validates: 'throws',
  },
  {
    api: [
      'jsonwebtoken:verify',
      'jwt-decode:{,jwtDecode}',
      'jose:{decodeJwt,decodeProtectedHeader}',
      'jwt-simple:decode',
    ],
    throws: 'throws on a bad or expired token',
    classes: ['JsonWebTokenError', 'InvalidTokenError', 'JOSEError'],
    unlessCallback: true,
  },
  { api: ['jose:{jwtVerify,jwtDecrypt,compactVerify}'], rejects: 'rejects on a bad or expired token' },
  {
    api: [
      '{axios,got,ky}:{,*.}{get,post,put,patch,delete,head,request}',
      '{axios,got,ky,node-fetch}:',
      'undici:{fetch,request}',
    ],
    rejects: 'rejects when the request fails',
  },
  { api: ['stripe:*.constructEvent'], throws: 'throws on a bad signature' },
  {
    api: [
      'js-yaml:{load,loadAll,safeLoad}',
      '{yaml,json5,toml,smol-toml,@iarna/toml,superjson,content-type}:parse',
      '@msgpack/msgpack:decode',
    ],
    throws: 'throws on bad input',
    safeWith: 'constant',
  },
  {
    api: ['semver:{gt,gte,lt,lte,eq,neq,compare,major,minor,patch,SemVer}'],
    throws: 'throws on an invalid version',
    safeWith: 'constant',
    checkedBy: ['valid'],
  },
  {
    api: ['{mongodb,bson,mongoose}:{,*.}ObjectId'],
    throws: 'throws on an invalid id',
    safeWith: 'constant',
    checkedBy: ['isValid', 'isValidObjectId'],
  },
  { api: ['{tiny-invariant,invariant}:'], throws: 'throws when its condition fails', assertion: true },
  {
    api: ['express:*.{status,sendStatus}'],
    throws: 'fails on an error code that is no HTTP status',
    safeWith: 'status',
  },
  { api: ['koa:*.{throw,assert}'], throws: 'throws an HTTP error' },
  { api: ['global:*.throwIfAborted'], throws: 'throws once the signal is aborted' },
];

export const THROWERS: Behaviour[] = [...parsing, ...node, ...web, ...libraries];
