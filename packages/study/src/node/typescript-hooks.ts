import { readFile } from 'node:fs/promises';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { create } from 'ts-node';

// Module hooks that run a user's .ts files as ES modules, whatever their own package.json and tsconfig.json say.

const TYPESCRIPT = /\.[cm]?ts$/;
const compiler = create({
  transpileOnly: true,
  skipProject: true,
  pretty: false,
  compilerOptions: { module: 'esnext', target: 'es2022', moduleResolution: 'bundler' },
});

/** TypeScript lets an import leave out the ending or `/index`, write `.js` for `.ts`, and name JSON without saying so. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    const resolved = await next(specifier, context);
    return resolved.url.endsWith('.json') ? { ...resolved, importAttributes: { type: 'json' } } : resolved;
  } catch (error) {
    const stem = specifier.replace(/\.js$/, '');
    for (const ending of specifier.startsWith('.') ? ['.ts', '.js', '/index.ts', '/index.js'] : []) {
      const resolved = await Promise.resolve(next(stem + ending, context)).catch(() => undefined);
      if (resolved) return resolved;
    }
    throw error;
  }
};

/** Code from a CommonJS project expects these; they go on the first line so that line numbers stay right. */
function withPathVariables(source: string): string {
  const missing = ['dirname', 'filename'].filter(
    (name) => source.includes(`__${name}`) && !new RegExp(`(const|let|var)\\s+__${name}`).test(source),
  );
  return missing.map((name) => `const __${name} = import.meta.${name}; `).join('') + source;
}

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith('file:') || !TYPESCRIPT.test(new URL(url).pathname)) return next(url, context);
  const path = fileURLToPath(url);
  try {
    return {
      format: 'module',
      source: withPathVariables(compiler.compile(await readFile(path, 'utf8'), path)),
      shortCircuit: true,
    };
  } catch (error) {
    // The compiler's own error class does not survive the way back from the hooks' thread.
    throw new Error((error as Error).message, { cause: error });
  }
};
