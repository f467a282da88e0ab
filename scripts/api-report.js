// Compares each entry point's exports with its committed report in api/, or rewrites the reports with --update.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { membersOf } from './workspace.js';

const update = process.argv.includes('--update');
const scratch = mkdtempSync(join(tmpdir(), 'api-'));
const quiet = { default: { logLevel: 'none' } };

for (const { folder, manifest } of membersOf('packages')) {
  mkdirSync(join(folder, 'api'), { recursive: true });
  for (const [subpath, { types }] of Object.entries(manifest.exports)) {
    if (subpath === './internal') continue;
    const reportFileName = [basename(folder), ...subpath.split('/').slice(1)].join('-');
    const config = ExtractorConfig.prepare({
      packageJsonFullPath: join(folder, 'package.json'),
      configObject: {
        projectFolder: folder,
        mainEntryPointFilePath: join(folder, types),
        compiler: {
          overrideTsconfig: {
            compilerOptions: { target: 'ES2023', module: 'NodeNext', types: [], strict: true },
            files: [types],
          },
        },
        apiReport: {
          enabled: true,
          reportFileName,
          reportFolder: join(folder, 'api'),
          reportTempFolder: scratch,
          includeForgottenExports: true,
        },
        messages: {
          compilerMessageReporting: { default: { logLevel: 'error' } },
          extractorMessageReporting: quiet,
          tsdocMessageReporting: quiet,
        },
        newlineKind: 'lf',
      },
    });
    const messageCallback = (message) => (message.handled = message.category === 'console');
    const { apiReportChanged, errorCount } = Extractor.invoke(config, { localBuild: update, messageCallback });
    const failed = errorCount > 0 || (apiReportChanged && !update);
    if (failed) process.exitCode = 1;
    console.log(
      `${reportFileName}: ${failed ? 'the exports changed; if that is meant, run "pnpm api" and commit the report' : 'as reported'}`,
    );
  }
}
rmSync(scratch, { recursive: true });
