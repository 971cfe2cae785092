import { isUtf8 } from 'node:buffer';
import { accessSync, constants, readFileSync, statSync, writeFileSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from './errors';
import { kindOfPath } from './paths';

type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be' | 'latin1';

export interface DecodedText {
  text: string;
  encoding: Encoding;
}

const BYTE_ORDER_MARK = '\uFEFF';

export function decode(bytes: Buffer): DecodedText {
  const body = bytes.subarray(2);
  if (bytes.length % 2 === 0 && bytes[0] === 0xff && bytes[1] === 0xfe) {
    return { text: body.toString('utf16le'), encoding: 'utf16le' };
  }
  if (bytes.length % 2 === 0 && bytes[0] === 0xfe && bytes[1] === 0xff) {
    return { text: Buffer.from(body).swap16().toString('utf16le'), encoding: 'utf16be' };
  }
  // Latin-1 maps every byte to itself, so a file in any legacy code page is written back unharmed.
  if (!isUtf8(bytes)) return { text: bytes.toString('latin1'), encoding: 'latin1' };
  const text = bytes.toString('utf8');
  return text.startsWith(BYTE_ORDER_MARK)
    ? { text: text.slice(1), encoding: 'utf8-bom' }
    : { text, encoding: 'utf8' };
}

function encode({ text, encoding }: DecodedText): Buffer {
  switch (encoding) {
    case 'utf8-bom':
      return Buffer.from(BYTE_ORDER_MARK + text);
    case 'utf16le':
      return Buffer.from(BYTE_ORDER_MARK + text, 'utf16le');
    case 'utf16be':
      return Buffer.from(BYTE_ORDER_MARK + text, 'utf16le').swap16();
    default:
      return Buffer.from(text, encoding);
  }
}

export function readText(file: string): string {
  return decode(readFileSync(file)).text;
}

export function readTextIfPresent(file: string): string | undefined {
  return kindOfPath(file) === 'file' ? readText(file) : undefined;
}

/** Replaces a file's text, keeping its encoding, mode and links. Refuses if it no longer holds `before`. */
export function replaceText(file: string, before: string, after: string): void {
  const current = decode(readFileSync(file));
  if (current.text !== before) throw new InputError('it changed during the check');
  const { mode, nlink } = statSync(file);
  if ((mode & 0o222) === 0) throw new InputError('it is read-only');
  accessSync(file, constants.W_OK);
  const bytes = encode({ text: after, encoding: current.encoding });
  // An atomic write renames a new file into place, which would cut a hard link.
  if (nlink > 1) writeFileSync(file, bytes);
  else writeFileAtomic.sync(file, bytes);
}
