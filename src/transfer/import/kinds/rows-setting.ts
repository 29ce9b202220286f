/** The rows `s` that give `field` a value: in a new record, or as a change to record `stored_id`. */
export const rowsSetting = (field: string): string => `(
  select s.*, m.id as stored_id from staged s left join matches m using (seq) left join changes c using (seq)
  where s.${field} is not null and (m.id is null or '${field}' = any(c.fields))) as s`;
