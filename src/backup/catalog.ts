import type { Session } from '../db/session.js';

export interface Table {
  name: string;
  columns: string[];
}

/** Generated columns are left to PostgreSQL, and an extension's tables to the extension. */
export function allTables(session: Session): Promise<Table[]> {
  return session.script<Table>(`
    select relname::text as name,
      array(select attname::text from pg_attribute
        where attrelid = t.oid and attnum > 0 and not attisdropped and attgenerated = ''
        order by attnum) as columns
    from pg_class t
    where relnamespace = 'public'::regnamespace and relkind = 'r'
      and not exists (select from pg_depend where objid = t.oid and deptype = 'e')
    order by relname`);
}

export async function tablesWithRows({ client }: Session, tables: Table[]): Promise<string[]> {
  const names: string[] = [];
  for (const { name } of tables) {
    if ((await client`select from ${client(name)} limit 1`).length > 0) names.push(name);
  }
  return names;
}
