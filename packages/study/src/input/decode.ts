const NEWLINE = 10;

const startsWith = (bytes: Uint8Array, ...head: number[]): boolean => head.every((byte, k) => bytes[k] === byte);

export interface Decoded {
  readonly text: string;
  /** Nothing in the file names its code page, so the Western one of Windows was assumed. */
  readonly isGuess: boolean;
}

function wideEncoding(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if (startsWith(bytes, 0xff, 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return startsWith(bytes, 0xfe, 0xff) || (first === 0 && second > 0) ? 'utf-16be' : undefined;
}

function tryDecoding(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1, and loses dashes, quotes and the euro.
    return encoding === 'utf-8' ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** UTF-8 into which some Windows-1252 was pasted, or undefined if over a quarter of its accents are not UTF-8. */
function decodeMixed(bytes: Uint8Array): string | undefined {
  const lenient = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => lenient.length - lenient.replace(pattern, '').length;
  if (4 * count(/\ufffd/g) > count(/\P{ASCII}/gu)) return undefined;
  let start = 0;
  return lenient
    .split('\n')
    .map((line) => {
      const end = bytes.indexOf(NEWLINE, start);
      const own = bytes.subarray(start, end < 0 ? undefined : end);
      start = end + 1;
      const isWestern = line.includes('\ufffd') && !/[^\p{ASCII}\ufffd]/u.test(line);
      return isWestern ? (tryDecoding(own, 'windows-1252') ?? line) : line;
    })
    .join('\n');
}

/** Text as editors save it: UTF-8, UTF-16 with or without a byte-order mark, what XML declares, or else Windows-1252. */
export function decode(bytes: Uint8Array): Decoded {
  const wide = wideEncoding(bytes);
  const unicode = wide ? new TextDecoder(wide).decode(bytes) : tryDecoding(bytes, 'utf-8');
  if (unicode !== undefined) return { text: unicode, isGuess: false };
  const western = tryDecoding(bytes.subarray(startsWith(bytes, 0xef, 0xbb, 0xbf) ? 3 : 0), 'windows-1252') ?? '';
  const label = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(western.slice(0, 200))?.[1];
  const declared = label && tryDecoding(bytes, label);
  const known = declared ?? decodeMixed(bytes);
  return { text: known ?? western, isGuess: known === undefined };
}

export const decodeText = (bytes: Uint8Array): string => decode(bytes).text;
