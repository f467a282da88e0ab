import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve as resolvePath } from 'node:path';
import type { Readable } from 'node:stream';
import { RunnerError } from '../../errors.js';
import { killTree } from './kill-tree.js';

const KEPT_OUTPUT = 2 ** 24;
const KEPT_ERRORS = 2 ** 12;
/** How long what a program left running may keep its output open. */
const LINGER_MILLISECONDS = 1000;

interface Invocation {
  readonly program: string;
  readonly args: readonly string[];
  readonly input: string;
  readonly directory?: string;
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

/** The end of what a program wrote to one stream. */
export interface Tail {
  text: string;
  cut: boolean;
}

/** Runs a program to its end. `fault` says what went wrong, if anything did. */
export function runProgram(invocation: Invocation): Promise<{ output: Tail; errors: Tail; fault?: string }> {
  const { program, args, input, directory, timeout, signal } = invocation;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    // In a group of its own, since a program that answers Ctrl-C with an unfinished number would pass for a sample.
    const child = spawn(program, args, { cwd: directory, windowsHide: true, detached: process.platform !== 'win32' });
    child.on('error', (error) => reject(startError(invocation, error)));
    const { pid } = child;
    if (pid === undefined) return;
    const output = keepTail(child.stdout, KEPT_OUTPUT);
    const errors = keepTail(child.stderr, KEPT_ERRORS);
    let fault: string | undefined;
    const release = (): void => {
      killTree(pid, child.exitCode === null && child.signalCode === null);
      // A descendant that escaped could hold the pipes open.
      child.stdout.destroy();
      child.stderr.destroy();
    };
    const stop = (why: string): void => {
      fault ??= why;
      release();
    };
    const onAbort = (): void => stop('was aborted');
    let timer = timeout === undefined ? undefined : setTimeout(stop, timeout, `did not end within ${timeout} ms`);
    signal?.addEventListener('abort', onAbort);
    child.on('exit', () => {
      clearTimeout(timer);
      // The second turn lets output that is already in the pipes arrive, however late the timer fires.
      timer = setTimeout(() => (timer = setTimeout(release, 10)), LINGER_MILLISECONDS);
    });
    child.on('close', (code, killedBy) => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
      if (code !== 0) fault ??= killedBy ? `was ended by ${killedBy}` : `exited with code ${code}`;
      resolve({ output, errors, fault });
    });
    // A program need not read its input.
    child.stdin.on('error', () => undefined).end(input);
  });
}

function keepTail(stream: Readable, length: number): Tail {
  const tail = { text: '', cut: false };
  stream.setEncoding('utf8').on('data', (part: string) => {
    tail.text += part;
    if (tail.text.length > 2 * length) Object.assign(tail, { text: tail.text.slice(-length), cut: true });
  });
  return tail;
}

function startError({ program, directory }: Invocation, error: NodeJS.ErrnoException): Error {
  if (directory !== undefined && !existsSync(directory)) {
    return new RunnerError(`The directory "${directory}" of the command does not exist.`, 'Check its path.');
  }
  if (error.code === 'ENOENT' && existsSync(resolvePath(directory ?? '.', program))) {
    return /[/\\]/.test(program)
      ? new RunnerError(
          `The interpreter of "${program}" was not found.`,
          'Check its first line, which must not end in CRLF.',
        )
      : new RunnerError(`The program "${program}" is not on the search path.`, `Write "./${program}".`);
  }
  if (error.code === 'ENOENT') {
    return new RunnerError(
      `The program "${program}" was not found.`,
      'Install it or give its path. No shell reads the command, so each argument is an entry of its own.',
    );
  }
  if (error.code === 'EACCES') {
    return new RunnerError(`The program "${program}" may not be run.`, 'Make it executable, or name its interpreter.');
  }
  return error;
}
