import { printClaims } from './claim.js';
import { meshFilesIn } from './claims/mesh-files.js';

const { passed, failed } = await printClaims([meshFilesIn(process.argv[2] ?? '.')]);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
