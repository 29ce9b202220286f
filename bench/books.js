// Each query counts the places where the store's records disagree with one another.
const DISAGREEMENTS = {
  'balances that differ from the ledger': `select from accounts left join (
      select customer_id, sum(case when kind in ('CHARGE', 'REFUND') then amount else -amount end) as owed
      from ledger group by 1) as sums using (customer_id)
    where balance <> coalesce(owed, 0)`,
  'accounts whose count of open rentals is wrong': `select from accounts a
    where open_rentals <> (select count(*) from rentals where customer_id = a.customer_id and returned_at is null)`,
  'videos whose counts differ from their copies': `select from videos join (
      select video_id as id, count(*) filter (where status = 'ON_SHELF') as shelved, count(*) filter (where status = 'RENTED') as lent
      from copies group by 1) as counted using (id)
    where (available_inventory, copies_out) <> (shelved, lent)`,
  'copies that are rented without one open rental, or the reverse': `select from copies c
    where (status = 'RENTED')::integer <> (select count(*) from rentals where copy_id = c.id and returned_at is null)`,
  'receipts that differ from their charges and payments': `select from receipts left join (
      select receipt_id as id, sum(amount) filter (where kind = 'CHARGE') as charged, sum(amount) filter (where kind = 'PAYMENT') as taken
      from ledger group by 1) as sums using (id)
    where (total, paid) <> (coalesce(charged, 0), coalesce(taken, 0))`,
};

/** Throws unless the books balance. */
export async function checkBooks(session) {
  for (const [what, query] of Object.entries(DISAGREEMENTS)) {
    const { length } = await session.script(query);
    if (length > 0) throw new Error(`${length} ${what}`);
  }
}
