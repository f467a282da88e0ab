import { readFile } from 'node:fs/promises';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { create } from 'ts-node';

// Module hooks that run a user's .ts files as ES modules, whatever their own package.json and tsconfig.json say.

const TYPESCRIPT = /\.[cm]?ts$/;
const compiler = create({
  transpileOnly: true,
  skipProject: true,
  compilerOptions: { module: 'esnext', target: 'es2022', moduleResolution: 'bundler' },
});

/** TypeScript lets `./part.js` and `./part` stand for `./part.ts`. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!specifier.startsWith('.')) throw error;
    return Promise.resolve(next(`${specifier.replace(/\.js$/, '')}.ts`, context)).catch(() => Promise.reject(error));
  }
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith('file:') || !TYPESCRIPT.test(new URL(url).pathname)) return next(url, context);
  const path = fileURLToPath(url);
  try {
    return { format: 'module', source: compiler.compile(await readFile(path, 'utf8'), path), shortCircuit: true };
  } catch (error) {
    // The compiler's own error class does not survive the way back from the hooks' thread.
    throw new Error((error as Error).message, { cause: error });
  }
};
