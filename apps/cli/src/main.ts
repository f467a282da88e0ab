import { solvingThread } from './solving-thread.js';

// The thread loads the numerics while this one reads the arguments.
if (process.argv[2] === 'run') solvingThread();
void import('./commands.js');
