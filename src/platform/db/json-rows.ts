// One statement can carry any number of rows each way as JSON. PostgreSQL also keeps one plan for
// it, where arrays of different lengths would each be planned again.
import { getTableColumns, sql, type Column, type SQL, type SQLWrapper } from 'drizzle-orm';
import type { PgTable } from 'drizzle-orm/pg-core';
import { call, param, type Call, type Columns, type Statement } from './statement.js';

/** The parameter `rows`, a JSON array of objects, as the table `given`, numbered by `place`. */
export function givenRows(types: Record<string, Column | string>): SQL {
  const names = Object.keys(types).map((key) => `"${key}"`);
  const definitions = Object.values(types).map(
    (type, i) => `${names[i]} ${typeof type === 'string' ? type : type.getSQLType()}`,
  );
  return sql`rows from (json_to_recordset(${param('rows')}::text::json) as (${sql.raw(definitions.join())}))
    with ordinality as given(${sql.raw(names.join())}, place)`;
}

/** The value of the parameter of `givenRows`. */
export const asRows = (rows: readonly object[]): { rows: string } => ({
  rows: JSON.stringify(rows),
});

/** `id, due_date`, for an insert. */
export const namesOf = (columns: Record<string, Column>): SQL =>
  sql.raw(
    Object.values(columns)
      .map(({ name }) => `"${name}"`)
      .join(),
  );

/** `given."id", given."dueDate"`, in the same order. */
export const givenValues = (columns: Record<string, Column>): SQL =>
  sql.raw(
    Object.keys(columns)
      .map((key) => `given."${key}"`)
      .join(),
  );

/** A JSON array with an object for each row of `source`, which is what follows `from`. Times arrive as text. */
export function jsonArray<Row>(columns: Columns, source: SQL): SQL<Row[]> {
  const named = Object.entries(columns).map(
    ([key, value]) => sql`${value} as ${sql.identifier(key)}`,
  );
  return sql`(select coalesce(json_agg(fields), '[]') from (select ${sql.join(named, sql`, `)} from ${source}) as fields)`;
}

/** The row that `id` names as a JSON object, or null. */
export function jsonRecord<Row>(table: PgTable & { id: Column }, id: SQLWrapper): SQL<Row | null> {
  const rows = jsonArray(getTableColumns(table), sql`${table} where ${table.id} = ${id}`);
  return sql`case when ${id} is not null then ${rows} -> 0 end`;
}

/** A call for each statement that has any rows. */
export const callsOnRows = (writes: [Statement<{ rows: string }>, object[]][]): Call[] =>
  writes.filter(([, rows]) => rows.length > 0).map(([write, rows]) => call(write, asRows(rows)));
