import type { StartHelper } from './protocol.js';

/** Stands in for node/helper.ts where a thread cannot be started without waiting for it. */
export const startHelper: StartHelper = () => undefined;
