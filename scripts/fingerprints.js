import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';

export const BUILD_STAMP = 'dist/.fingerprint';

/** A hash of everything that the build reads. */
export function sourceFingerprint() {
  const sources = readdirSync('src', { recursive: true }).map((name) => path.join('src', name));
  const files = sources.filter((file) => statSync(file).isFile()).sort();
  const hash = createHash('sha256');
  for (const file of [...files, 'tsconfig.json', 'scripts/build.js', 'package.json']) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}
