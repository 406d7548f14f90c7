// Messages as single lines of text, for what cannot carry bytes. JSON has no line breaks.
import type { Message } from './message.js';

/** Starts a line of base64. No JSON text starts with it. */
const BINARY = '#';
/** Few enough bytes to pass as arguments. */
const SLICE = 8192;

export function toLine(message: Message): string {
  if (typeof message === 'string') return message;
  let binary = '';
  for (let start = 0; start < message.length; start += SLICE) {
    binary += Reflect.apply(String.fromCharCode, null, message.subarray(start, start + SLICE));
  }
  return BINARY + btoa(binary);
}

/** Bad base64 comes back as the text that it is, for the decoder to refuse. */
export function fromLine(line: string): Message {
  if (!line.startsWith(BINARY)) return line;
  try {
    const binary = atob(line.slice(1));
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    return bytes;
  } catch {
    return line;
  }
}
