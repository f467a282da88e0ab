// Runs program.js, from V8's cached code if that fits. It is copied into the bundle.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');
const { crc32 } = require('node:zlib');

const PROGRAM = join(__dirname, 'program.js');
const CACHE = join(__dirname, 'program.cache');
const source = readFileSync(PROGRAM);

/** V8 refuses the code of another version, but would run a damaged cache, or that of another source of equal length. */
const checksumOf = (code) => crc32(code, crc32(source));

function readCache() {
  try {
    const bytes = readFileSync(CACHE);
    const code = bytes.subarray(0, -4);
    return bytes.readUInt32LE(code.length) === checksumOf(code) ? code : undefined;
  } catch {
    return undefined;
  }
}

const script = new Script(source.toString('latin1'), { filename: PROGRAM, cachedData: readCache() });

/** By name, functions that run a module and return its exports. */
exports.modules = {};
script.runInThisContext()(exports.modules, require, (url) => import(url), pathToFileURL(PROGRAM).href);

exports.isCached = script.cachedDataRejected === false;

exports.saveCache = () => {
  const code = script.createCachedData();
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(checksumOf(code));
  writeFileSync(CACHE, Buffer.concat([code, checksum]));
};
