import { zlibSync } from 'fflate';

// The layout and the checksum are those of the PNG specification, ISO/IEC 15948.
const SIGNATURE = [137, 80, 78, 71, 13, 10, 26, 10];
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let sum = byte;
  for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? 0xedb88320 ^ (sum >>> 1) : sum >>> 1;
  return sum;
});

const wordOf = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function binaryOf(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192)
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return text;
}

function chunk(type: string, data: ArrayLike<number>): string {
  const bytes = new Uint8Array(data.length + 12);
  bytes.set([...wordOf(data.length), ...Array.from(type, (letter) => letter.charCodeAt(0))]);
  bytes.set(data, 8);
  let sum = -1;
  for (let k = 4; k < data.length + 8; k++) sum = CRC_TABLE[(sum ^ bytes[k]) & 255] ^ (sum >>> 8);
  bytes.set(wordOf(~sum), data.length + 8);
  return binaryOf(bytes);
}

/** A data URL. Pixels are numbers in a palette of red, green and blue, whose first colour is transparent. */
export function pngUrl(width: number, height: number, pixels: Uint8Array, palette: readonly number[]): string {
  // Each row starts with its filter, which is none.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  const chunks = [
    String.fromCharCode(...SIGNATURE),
    chunk('IHDR', [...wordOf(width), ...wordOf(height), 8, 3, 0, 0, 0]),
    chunk('PLTE', palette),
    chunk('tRNS', [0]),
    chunk('IDAT', zlibSync(rows, { level: 4 })),
    chunk('IEND', []),
  ];
  return `data:image/png;base64,${btoa(chunks.join(''))}`;
}
