// The migrations, and what they make. Anything else in the database belongs to someone else.
import { fileURLToPath } from 'node:url';
import { readMigrationFiles } from 'drizzle-orm/migrator';

export const MIGRATIONS = readMigrationFiles({
  migrationsFolder: fileURLToPath(new URL('../../../drizzle', import.meta.url)),
});

export interface DatabaseObject {
  /** As SQL names it, such as `TABLE`. */
  kind: string;
  name: string;
}

const KIND = 'TABLE|SEQUENCE|TYPE|DOMAIN|FUNCTION|PROCEDURE|(?:MATERIALIZED )?VIEW|EXTENSION';
const NAME = String.raw`(?:"?public"?\.)?"?(\w+)"?`;
const STATEMENT = new RegExp(
  String.raw`^(CREATE|DROP|ALTER)(?: OR REPLACE| UNLOGGED)? (${KIND}) (?:IF (?:NOT )?EXISTS )?${NAME}(?:\s+RENAME TO ${NAME})?`,
  'gim',
);

/** What exists after `sql` has run, going by the statements that start a line. */
export function objectsMadeBy(sql: string): DatabaseObject[] {
  const objects = new Map<string, DatabaseObject>();
  for (const [, verb = '', given = '', name = '', newName] of sql.matchAll(STATEMENT)) {
    const kind = given.toUpperCase();
    if (/drop/i.test(verb) || newName) objects.delete(`${kind} ${name}`);
    const made = /create/i.test(verb) ? name : newName;
    if (made) objects.set(`${kind} ${made}`, { kind, name: made });
  }
  return [...objects.values()];
}

/** What the first `count` migrations leave in the database. */
export function storeObjects(count = MIGRATIONS.length): DatabaseObject[] {
  const steps = MIGRATIONS.slice(0, count).flatMap((migration) => migration.sql);
  return objectsMadeBy(steps.join('\n'));
}

export const storeNames = (kind: string, count?: number): string[] =>
  storeObjects(count).flatMap((object) => (object.kind === kind ? object.name : []));

export const EXTENSIONS = storeNames('EXTENSION');
