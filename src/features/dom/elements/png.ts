// A worker's own encoder answers later, and `toDataURL()` must answer at once.
/*! Includes fflate (MIT), Copyright (c) Arjun Barrett */
import { zlibSync } from 'fflate';

const SIGNATURE = new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const [BITS_PER_CHANNEL, RGBA] = [8, 6];
const BYTES_PER_PIXEL = 4;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

const crc32 = (bytes: Uint8Array): number =>
  ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 0xff]! ^ (crc >>> 8), -1);

/** A length, a name, the data and a checksum. */
function chunk(name: string, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(data.length + 12);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(name), 4);
  bytes.set(data, 8);
  view.setInt32(bytes.length - 4, crc32(bytes.subarray(4, -4)));
  return bytes;
}

export function pngDataUrl({ width, height, data }: ImageData): string {
  const header = new Uint8Array(13);
  new DataView(header.buffer).setUint32(0, width);
  new DataView(header.buffer).setUint32(4, height);
  header.set([BITS_PER_CHANNEL, RGBA], 8);

  // Each row begins with the number of its filter, and 0 is none.
  const stride = width * BYTES_PER_PIXEL;
  const rows = new Uint8Array((stride + 1) * height);
  for (let y = 0; y < height; y++)
    rows.set(data.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);

  const parts = [
    SIGNATURE,
    chunk('IHDR', header),
    chunk('IDAT', zlibSync(rows, { level: 3 })),
    chunk('IEND', new Uint8Array()),
  ];
  return new FileReaderSync().readAsDataURL(new Blob(parts, { type: 'image/png' }));
}
