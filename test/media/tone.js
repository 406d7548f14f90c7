/** A sine wave of height 0.5, as the `data:` URL of a WAV file. */
export function toneUrl(pitch, seconds = 1, rate = 22_050) {
  const length = Math.round(seconds * rate);
  const file = new DataView(new ArrayBuffer(44 + length * 2));
  const header = 'RIFF....WAVEfmt ....................data';
  [...header].forEach((letter, at) => file.setUint8(at, letter.charCodeAt(0)));
  // Two fields of 16 bits stand together at 20 (PCM, one channel) and at 32 (2 bytes, 16 bits).
  const fields = { 4: 36 + length * 2, 16: 16, 20: 0x10001, 24: rate, 28: rate * 2, 32: 0x100002 };
  for (const [at, value] of Object.entries({ ...fields, 40: length * 2 }))
    file.setUint32(Number(at), value, true);
  for (let at = 0; at < length; at++)
    file.setInt16(44 + at * 2, 16_384 * Math.sin((2 * Math.PI * pitch * at) / rate), true);
  const bytes = Array.from(new Uint8Array(file.buffer), (byte) => String.fromCharCode(byte));
  return `data:audio/wav;base64,${btoa(bytes.join(''))}`;
}
