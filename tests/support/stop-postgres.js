import { rmSync } from 'node:fs';

export default async function stopPostgres() {
  const { folder, database } = globalThis.testRun;
  await database.close();
  rmSync(folder, { recursive: true, force: true });
}
