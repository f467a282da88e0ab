// Compiles AssemblyScript to WebAssembly and embeds the bytes in a source file, so that loading needs no file access.
// Arguments: pairs of a folder with an index.ts, and the folder that gets kernels.generated.ts.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const FLAGS = [
  '-O3 --enable simd --runtime stub --noAssert --outFile kernels.wasm',
  '--importMemory --sharedMemory --enable threads --maximumMemory 65536',
  // This warning is about vectors crossing into JavaScript; here they only cross between files.
  '--disableWarning 112',
].flatMap((flags) => flags.split(' '));

async function embed(source, target) {
  let binary;
  const { error } = await asc.main([`${source}/index.ts`, ...FLAGS], {
    stderr: process.stderr,
    writeFile: (name, contents) => {
      if (name.endsWith('.wasm')) binary = contents;
    },
  });
  if (error) throw error;
  writeFileSync(
    join(target, 'kernels.generated.ts'),
    `// Built from ${source}/ by scripts/embed-kernels.js.
export const kernelsBase64: string = '${Buffer.from(binary).toString('base64')}';
`,
  );
}

for (let k = 2; k < process.argv.length; k += 2) await embed(process.argv[k], process.argv[k + 1]);
