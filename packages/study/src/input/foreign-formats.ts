const FOREIGN_FORMATS: readonly (readonly [head: string, what: string, mend: string])[] = [
  ['\x1f\x8b', 'is compressed with gzip', 'Unpack it.'],
  ['PK\x03\x04', 'is a ZIP archive or an Office document', 'Unpack it, or save it as plain text or CSV.'],
  ['\xd0\xcf\x11\xe0', 'is an Office document', 'Save it as plain text or CSV.'],
  ['{\\rtf', 'is rich text', 'Save it as plain text.'],
  ['%PDF', 'is a PDF document', 'Give a plain text file.'],
  ['\xff\xfe\0\0', 'is saved as UTF-32', 'Save it as UTF-8.'],
  ['\0\0\xfe\xff', 'is saved as UTF-32', 'Save it as UTF-8.'],
  ['version https://git-lfs', 'is only a pointer of Git LFS', 'Fetch its content with "git lfs pull".'],
];

/** What a file is by its first bytes, if that is something that no reader takes. */
export function foreignFormat(bytes: Uint8Array): { what: string; mend: string } | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  const found = FOREIGN_FORMATS.find(([head]) => start.startsWith(head));
  return found && { what: found[1], mend: found[2] };
}
