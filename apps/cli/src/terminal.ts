/** Control characters, and the marks that break or reorder a line. */
const ACTIVE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** One line in which a user's text cannot steer the terminal, or pass for a further line of ours. */
export const printable = (line: string): string =>
  line.replace(ACTIVE, (character) => (/\s/.test(character) ? ' ' : '\ufffd'));

/** Whether standard error can take back a line. */
export const isInteractive = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';
