import type { Behaviour } from '../model/behaviour';
import { finalNamesOf } from '../model/patterns';
import { PACKAGE_THROWERS } from './package-throwers';
import { EMIT } from './protocols';

const FS = '{fs,graceful-fs,fs-extra}';

const parsing: Behaviour[] = [
  {
    api: ['global:JSON.parse'],
    trigger: 'parsing',
    throws: 'throws on bad input',
    safeWith: 'json',
    checkedBy: ['is*{Json,JSON}*'],
    classes: ['SyntaxError'],
  },
  {
    api: ['global:JSON.stringify'],
    trigger: 'bug',
    throws: 'throws on a bigint',
    safeWith: 'no-bigint',
    classes: ['TypeError'],
  },
  {
    api: ['global:{decodeURI,decodeURIComponent}'],
    trigger: 'parsing',
    throws: 'throws on a malformed escape',
    classes: ['URIError'],
    safeWith: 'encoded',
  },
  {
    api: ['{global,buffer}:{,*.}atob'],
    trigger: 'parsing',
    throws: 'throws on text that is not Base64',
    safeWith: 'encoded',
  },
  {
    api: ['{global,buffer}:{,*.}btoa'],
    trigger: 'operand',
    throws: 'throws on characters above U+00FF',
    safeWith: 'encoded',
  },
  {
    api: ['global:BigInt'],
    trigger: 'operand',
    throws: 'throws on anything but an integer',
    safeWith: 'integer',
    checkedBy: ['test', 'isInteger', 'isSafeInteger'],
  },
  {
    api: ['{global,url}:URL'],
    trigger: 'operand',
    throws: 'throws on an invalid URL',
    safeWith: 'url',
    checkedBy: ['canParse', 'is*{Url,URL}*'],
    classes: ['TypeError'],
  },
  {
    api: ['url:fileURLToPath'],
    trigger: 'operand',
    throws: 'throws on a URL that is no file URL',
    safeWith: 'url',
  },
  {
    api: ['global:RegExp'],
    trigger: 'operand',
    throws: 'throws on an invalid pattern',
    safeWith: 'pattern',
    classes: ['SyntaxError'],
  },
  {
    api: ['global:String.{match,matchAll,search}', '?:.{match,matchAll,search}'],
    trigger: 'operand',
    isRare: true,
    throws: 'throws on text that is an invalid pattern',
    safeWith: 'search',
    classes: ['SyntaxError'],
  },
  {
    api: ['global:*{DateTimeFormat,DateTimeFormat()}.{format,formatToParts}'],
    trigger: 'operand',
    throws: 'throws on an invalid date',
    classes: ['RangeError'],
    safeWith: 'date',
    checkedBy: ['isNaN', 'isFinite', 'isValid'],
  },
  {
    api: ['global:{Date(),Date}.toISOString'],
    trigger: 'operand',
    throws: 'throws on an invalid date',
    classes: ['RangeError'],
    safeWith: 'clock',
    checkedBy: ['isNaN', 'isFinite', 'isValid'],
  },
  {
    api: ['global:{eval,Function}', 'vm:{Script,runIn*Context,*.runIn*Context,compileFunction}'],
    trigger: 'operand',
    throws: 'throws when the code does',
    safeWith: 'constant',
  },
  {
    api: ['global:Intl.{Locale,getCanonicalLocales}'],
    trigger: 'operand',
    throws: 'throws on an invalid language tag',
    safeWith: 'constant',
  },
  {
    api: ['global:Intl.{DateTimeFormat,NumberFormat}', 'global:*.toLocale{,Date,Time}String'],
    classes: ['RangeError'],
    trigger: 'operand',
    throws: 'throws on an invalid locale, time zone or currency',
    safeWith: 'options',
  },
  {
    api: ['global:String.repeat', '?:*.repeat', '{global,buffer}:Buffer.{alloc,allocUnsafe}'],
    trigger: 'operand',
    throws: 'throws on a negative or huge count',
    safeWith: 'count',
    checkedBy: ['<', '<=', '>', '>='],
    classes: ['RangeError'],
  },
  {
    api: ['{global,?}:*.{reduce,reduceRight}'],
    runs: 'returned',
    trigger: 'operand',
    throws: 'throws on an empty array, with no initial value',
    safeWith: 'filled',
    classes: ['TypeError'],
  },
  {
    api: ['{global,util}:TextDecoder{,()}.decode'],
    trigger: 'operand',
    throws: 'throws on malformed bytes',
    safeWith: 'lenient',
    classes: ['TypeError'],
  },
  {
    api: ['global:String.fromCodePoint'],
    trigger: 'operand',
    throws: 'throws on an invalid code point',
    safeWith: 'integer',
  },
  {
    api: ['{global,util}:TextDecoder'],
    trigger: 'operand',
    throws: 'throws on an unknown encoding',
    safeWith: 'constant',
  },
  { api: ['util:parseArgs'], trigger: 'environment', throws: 'throws on an unknown option' },
  {
    api: ['util:MIMEType'],
    trigger: 'operand',
    throws: 'throws on an invalid media type',
    safeWith: 'constant',
  },
];

const node: Behaviour[] = [
  { api: [`${FS}:{existsSync,closeSync,fstatSync,pathExistsSync}`], gives: 'environment' },
  {
    api: [
      `${FS}:{readFileSync,readdirSync,statSync,lstatSync,realpathSync,unlinkSync,readJsonSync,readJSONSync}`,
    ],
    throws: 'throws when the file is missing or off limits',
    safeWith: 'own-file',
    checkedBy: ['existsSync', 'pathExistsSync'],
  },
  { api: [`${FS}:*Sync`, 'fs:watch', 'process:chdir'], throws: 'throws when the file system refuses' },
  {
    api: ['fs/promises:{readFile,readdir,stat,lstat,open}', 'fs:promises.{readFile,readdir,stat,lstat,open}'],
    rejects: 'rejects when the file is missing or off limits',
    safeWith: 'own-file',
  },
  {
    api: ['fs/promises:*', 'fs:promises.*'],
    rejects: 'rejects when the file system refuses',
    coversClient: 'eager',
  },
  { api: ['child_process:{execSync,execFileSync}'], throws: 'throws when the command fails' },
  { api: ['os:userInfo'], throws: 'throws for a user whom the system does not list, as in a container' },
  { api: ['process:kill'], throws: 'throws when the process is gone', safeWith: 'own-process' },
  { api: ['process:{setuid,setgid,seteuid,setegid,initgroups}'], throws: 'throws without the privilege' },
  {
    api: ['zlib:{gunzip,inflate,inflateRaw,unzip,brotliDecompress,zstdDecompress}Sync'],
    trigger: 'parsing',
    throws: 'throws on corrupt data',
  },
  {
    api: [
      '{buffer,global}:Buffer*.read{Int,UInt,Uint,BigInt,BigUInt,Float,Double}*',
      '*:*.read{Int,UInt,Uint,BigInt,BigUInt,Float,Double}*{BE,LE}',
      'global:DataView*.get{Int,Uint,Float,Big}*',
    ],
    trigger: 'parsing',
    readsReceiver: true,
    throws: 'throws past the end of the data',
    classes: ['RangeError'],
    checkedBy: ['length', 'byteLength'],
  },
  {
    api: ['crypto:timingSafeEqual'],
    trigger: 'operand',
    throws: 'throws when the lengths differ',
    safeWith: 'digests',
    checkedBy: ['length', 'byteLength'],
  },
  {
    api: ['crypto:{createHash,createHmac,createSign,createVerify}'],
    trigger: 'operand',
    throws: 'throws on an unknown algorithm',
    safeWith: 'constant',
  },
  {
    api: [
      'crypto:{createDecipheriv,createPublicKey,createPrivateKey,X509Certificate}',
      'tls:createSecureContext',
    ],
    trigger: 'operand',
    throws: 'throws on a malformed key or IV',
  },
  {
    api: ['crypto:{createDecipheriv(),Decipher*}.setAuthTag', 'crypto:{privateDecrypt,publicDecrypt}'],
    trigger: 'parsing',
    throws: 'throws on data that does not decrypt',
  },
  {
    api: ['crypto:{createDecipheriv(),Decipher*}.final'],
    trigger: 'operand',
    throws: 'throws on data that does not decrypt',
    safeWith: 'fed',
  },
  {
    api: [`${FS}:createReadStream`],
    trigger: 'operand',
    isRare: true,
    throws: 'throws on a range that is no number or runs backwards',
    safeWith: 'range',
    checkedBy: ['<', '<=', '>', '>='],
  },
  {
    api: ['http:{validateHeaderName,validateHeaderValue}'],
    trigger: 'operand',
    throws: 'throws on an invalid header',
    safeWith: 'constant',
  },
  {
    api: ['http:*.{setHeader,appendHeader,writeHead}', 'express:*.setHeader'],
    trigger: 'operand',
    isRare: true,
    throws: 'throws on a value that an HTTP head cannot hold',
    safeWith: 'header',
  },
  {
    api: ['{http,https}:{get,request}'],
    trigger: 'operand',
    isRare: true,
    throws: 'throws on an invalid URL',
    safeWith: 'target',
  },
  { api: ['v8:deserialize'], trigger: 'parsing', throws: 'throws on corrupt data' },
  {
    api: ['dns:reverse'],
    trigger: 'operand',
    throws: 'throws on text that is no IP address',
    safeWith: 'constant',
    checkedBy: ['isIP*'],
  },
  {
    api: ['dns/promises:{,*.}{resolve*,lookup*,reverse}', 'dns:promises.{,*.}{resolve*,lookup*,reverse}'],
    rejects: 'rejects when the name does not resolve',
  },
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
  {
    api: ['assert{,/strict}:*'],
    throws: 'throws when its condition fails',
    asserts: true,
    trigger: 'operand',
  },
];

const web: Behaviour[] = [
  { api: ['global:{,*.}fetch'], rejects: 'rejects when the network fails' },
  {
    api: ['global:{fetch(),Body,BodyMixin,Response}.{text,arrayBuffer,blob}'],
    rejects: 'rejects when the connection breaks',
    isSeldom: true,
  },
  {
    api: ['global:{fetch(),Body,BodyMixin,Response,Request}.{json,formData}'],
    rejects: 'rejects on a body that does not parse',
    isSeldom: true,
  },
  {
    api: ['global:{WebSocket,EventSource,Request}', 'ws:{,WebSocket}'],
    trigger: 'operand',
    isRare: true,
    throws: 'throws on an invalid URL',
    safeWith: 'address',
  },
  {
    api: ['global:{Headers,Headers()}.{set,append}', 'express:{*(=>),Response}.set'],
    trigger: 'operand',
    isRare: true,
    throws: 'throws on a character that a header cannot hold',
    safeWith: 'header-text',
  },
  {
    api: ['global:{localStorage,sessionStorage,Storage}.setItem'],
    // A setting of the program's own is small, and no loss. What a user or a server gave can be both.
    trigger: 'operand',
    throws: 'throws when storage is full or blocked',
    safeWith: 'small',
  },
  {
    api: ['global:*.{querySelector,querySelectorAll,closest,matches}'],
    trigger: 'operand',
    isRare: true,
    throws: 'throws on an invalid selector',
    safeWith: 'selector',
  },
  {
    api: ['global:{,*.}structuredClone'],
    trigger: 'bug',
    throws: 'throws on functions and DOM nodes',
    safeWith: 'plain-data',
  },
  {
    api: ['global:*.{toDataURL,getImageData}'],
    trigger: 'bug',
    throws: 'throws on a tainted or empty canvas',
  },
  {
    api: ['global:{customElements,CustomElementRegistry}.define'],
    trigger: 'bug',
    throws: 'throws when the name is taken',
    safeWith: 'constant',
  },
  {
    api: ['global:{navigator.clipboard,Clipboard}.{read,readText}'],
    rejects: 'rejects without focus or permission',
  },
  // A browser allows this whenever a user has asked for it.
  {
    api: ['global:{navigator.clipboard,Clipboard}.{write,writeText}'],
    rejects: 'rejects without focus or permission',
    optional: true,
  },
  {
    api: ['global:{HTMLMediaElement,Audio()}.play'],
    rejects: 'rejects when playback is blocked or interrupted',
    optional: true,
  },
  {
    api: [
      'global:*{serviceWorker,ServiceWorkerContainer}.register',
      'global:*.requestFullscreen',
      'electron:*.openExternal',
    ],
    rejects: 'rejects when the browser or the system says no',
    optional: true,
  },
  // Closing the sheet is how a user says no, and needs no message.
  { api: ['global:*.share'], rejects: 'rejects when the user or the browser says no', optional: true },
  { api: ['global:{localStorage,sessionStorage,Storage}.getItem'], gives: 'stored' },
  {
    api: ['{global,webextension-polyfill}:{,*.}storage.{local,sync,session}.get', 'chrome:*StorageArea.get'],
    rejects: false,
    gives: 'stored',
  },
  { api: ['global:*{File,Blob,files*}.{text,arrayBuffer}'], gives: 'input' },
  { api: ['global:*.execCommand'], gives: 'environment' },
  { api: ['global:import'], rejects: 'rejects when the module is missing', trigger: 'operand' },
  {
    api: ['global:*.{getUserMedia,getDisplayMedia,showOpenFilePicker,showSaveFilePicker}'],
    rejects: 'rejects when the user or the browser says no',
  },
  {
    api: ['global:{*.subtle,SubtleCrypto}.{decrypt,importKey,unwrapKey}'],
    rejects: 'rejects on a bad key or data',
    trigger: 'operand',
  },
];

export const THROWERS: Behaviour[] = [...parsing, ...node, ...web, ...PACKAGE_THROWERS];

/** The last name of each, to rule a call out by its spelling. */
export const THROWING_NAMES: ReadonlySet<string> = new Set(finalNamesOf(THROWERS.flatMap(({ api }) => api)));
