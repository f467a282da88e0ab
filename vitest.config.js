import { defineConfig } from 'vitest/config';

// The files of a package share a process, and Node loads the built packages itself, so the numerics warm up only once.
export default defineConfig({
  test: { testTimeout: 60_000, isolate: false, server: { deps: { external: [/\/dist\//] } } },
});
