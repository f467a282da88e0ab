import { kernelsBase64 } from './kernels.generated.js';

let compiled: WebAssembly.Module | undefined;

export const kernelModule = (): WebAssembly.Module =>
  (compiled ??= new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (character) => character.charCodeAt(0))));
