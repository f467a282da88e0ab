// Compiles assembly/ to WebAssembly and embeds the bytes in a source file, so that loading needs no file access.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const baseDir = fileURLToPath(new URL('..', import.meta.url));
// Warning 112 is about vectors crossing into JavaScript; here they only cross between files.
const flags =
  '-O3 --enable simd --runtime stub --importMemory --noAssert --disableWarning 112 --outFile kernels.wasm'.split(' ');
let binary;
const { error } = await asc.main(['assembly/index.ts', '--baseDir', baseDir, ...flags], {
  stderr: process.stderr,
  writeFile: (name, contents) => {
    if (name.endsWith('.wasm')) binary = contents;
  },
});
if (error) throw error;

writeFileSync(
  new URL('../src/wasm/kernels.generated.ts', import.meta.url),
  `// Built from assembly/ by scripts/embed-kernels.js.
export const kernelsBase64: string = '${Buffer.from(binary).toString('base64')}';
`,
);
