import { mergeConfig } from 'vitest/config';
import common from '../../vitest.config.js';

if (!process.env.GOALPOST_TEST_REDIS) {
  console.log('Skipping the tests of the queue. To run them, set GOALPOST_TEST_REDIS=redis://127.0.0.1:PORT.');
}

// The tests mostly wait for threads and child processes, so files run side by side.
export default mergeConfig(common, { test: { maxWorkers: 4, maxConcurrency: 10, isolate: true } });
