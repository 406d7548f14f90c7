/** What a channel carries: text or bytes. */
export type Message = string | Uint8Array<ArrayBuffer>;

const utf8Encoder = new TextEncoder();

export const toBytes = (message: Message): Uint8Array<ArrayBuffer> =>
  typeof message === 'string' ? (utf8Encoder.encode(message) as Uint8Array<ArrayBuffer>) : message;

/** Whether a message is over `limit` bytes. Text is measured only when it might be. */
export const exceeds = (message: Message, limit: number): boolean =>
  message.length > limit || (message.length * 3 > limit && toBytes(message).length > limit);

export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
