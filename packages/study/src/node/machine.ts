import { totalmem } from 'node:os';

/** In a container, what that allows. */
export const machineBytes = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);
