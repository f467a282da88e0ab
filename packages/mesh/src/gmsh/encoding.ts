const [NEWLINE, RETURN] = [10, 13];
const HEAD_BYTES = 200;

/** Gmsh copies names byte by byte from the .geo file, which is UTF-8 or else taken as Windows-1252. */
export function decodeLine(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes).normalize();
  } catch {
    // Unless it streams, Node 20 decodes Latin-1 in its place.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** Undoes what editors and shells do to a text file: UTF-16, and line ends without a line feed. */
export function asGmshWrites(bytes: Uint8Array): Uint8Array {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  const narrow =
    isLittle || isBig
      ? new TextEncoder().encode(new TextDecoder(isLittle ? 'utf-16le' : 'utf-16be').decode(bytes))
      : bytes;
  const head = narrow.subarray(0, HEAD_BYTES);
  if (head.includes(NEWLINE) || !head.includes(RETURN)) return narrow;
  return Uint8Array.from(narrow).map((byte) => (byte === RETURN ? NEWLINE : byte));
}
