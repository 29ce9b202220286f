// Installs and builds whatever is missing or stale, so that a fresh clone needs one command.
// With a folder as its argument, it also installs that folder's own package.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { BUILD_STAMP, sourceFingerprint } from './fingerprints.js';

// Standard output belongs to the command that follows.
const run = (command, cwd) => execSync(command, { cwd, stdio: ['ignore', 2, 2] });

for (const folder of ['.', ...process.argv.slice(2)]) {
  const installed = path.join(folder, 'node_modules', '.package-lock.json');
  const lockedAt = statSync(path.join(folder, 'package-lock.json')).mtimeMs;
  // npm writes the two lock files of one install a moment apart.
  if (!existsSync(installed) || lockedAt > statSync(installed).mtimeMs + 2000) {
    run('npm ci --include=dev --no-audit --no-fund', folder);
  }
}

const built = existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8');
if (built !== sourceFingerprint()) run('node scripts/build.js');
