// Compiles assembly/ to WebAssembly and embeds the bytes in source files, so that loading needs no file access.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const baseDir = fileURLToPath(new URL('..', import.meta.url));
// Warning 112 is about vectors crossing into JavaScript; here they only cross between files.
const FLAGS = '-O3 --enable simd --runtime stub --importMemory --noAssert --disableWarning 112 --outFile kernels.wasm';
const SHARED_MEMORY = '--sharedMemory --enable threads --maximumMemory 65536';

async function embed(source, target, flags) {
  let binary;
  const { error } = await asc.main([`${source}/index.ts`, '--baseDir', baseDir, ...flags.join(' ').split(' ')], {
    stderr: process.stderr,
    writeFile: (name, contents) => {
      if (name.endsWith('.wasm')) binary = contents;
    },
  });
  if (error) throw error;
  writeFileSync(
    new URL(`../${target}/kernels.generated.ts`, import.meta.url),
    `// Built from ${source}/ by scripts/embed-kernels.js.
export const kernelsBase64: string = '${Buffer.from(binary).toString('base64')}';
`,
  );
}

await embed('assembly', 'src/wasm', [FLAGS]);

await embed('assembly/multigrid', 'src/multigrid', [FLAGS, SHARED_MEMORY]);
