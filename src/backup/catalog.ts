import type { Session } from '../db/session.js';

export interface Table {
  name: string;
  columns: string[];
}

/** Every table, each after those that it refers to. Generated columns are left to PostgreSQL. */
export async function tablesInOrder(session: Session): Promise<Table[]> {
  const tables = await session.script<Table & { parents: string[] }>(`
    select relname::text as name,
      array(select attname::text from pg_attribute
        where attrelid = t.oid and attnum > 0 and not attisdropped and attgenerated = ''
        order by attnum) as columns,
      array(select parent.relname::text from pg_constraint join pg_class parent on parent.oid = confrelid
        where conrelid = t.oid) as parents
    from pg_class t
    where relnamespace = 'public'::regnamespace and relkind = 'r'
      and not exists (select from pg_depend where objid = t.oid and deptype = 'e')
    order by relname`);

  const ordered: Table[] = [];
  const seen = new Set<string>();
  const visit = (name: string): void => {
    const table = tables.find((each) => each.name === name);
    if (!table || seen.has(name)) return;
    seen.add(name);
    table.parents.forEach(visit);
    ordered.push({ name, columns: table.columns });
  };
  for (const { name } of tables) visit(name);
  return ordered;
}

export async function tablesWithRows({ client }: Session, tables: Table[]): Promise<string[]> {
  const names: string[] = [];
  for (const { name } of tables) {
    if ((await client`select from ${client(name)} limit 1`).length > 0) names.push(name);
  }
  return names;
}
