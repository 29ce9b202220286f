import { inBulk } from '../dist/platform/db/bulk.js';
import { migrate } from '../dist/platform/db/migrate.js';
import { withSession } from '../dist/platform/db/open.js';
import { numberAfter } from '../dist/platform/db/sequences.js';

const SYLLABLES = 'ba ker lo min sha tor vel dun ri gal pe zor ny cam ul fen ost wy hil jes'.split(
  ' ',
);

/** A title is three of these 400 words, so a search matches about one title in 130. */
export const WORDS = SYLLABLES.flatMap((first) => SYLLABLES.map((second) => first + second));

/** The video that every client wants at once. */
export const POPULAR_VIDEO = 1;

const LATE_FEE = 100;

export const sizeAt = (scale) => ({
  videos: 10_000 * scale,
  customers: 100_000 * scale,
  rentals: 1_000_000 * scale,
});

const word = (salt) =>
  `initcap(($1::text[])[1 + (hashint4extended(n, ${salt}) & 65535) % ${WORDS.length}])`;
const below = (limit, salt) => `((hashint4extended(n, ${salt}) & 2147483647) % ${limit})::integer`;

/** A video has 20 copies, of which 10 are out. So a tenth of all rentals are open, one a customer, and half of those are late. */
function statements({ videos, customers, rentals }) {
  const [copies, open] = [videos * 20, videos * 10];
  const copy = `case when n > ${rentals - open} then n - ${rentals - open} else 1 + ${below(copies, 1)} end`;
  return [
    `insert into policy (loan_days, max_renewals, max_open_rentals, late_fee_per_day, late_fee_cap, replacement_fee, max_debt, hold_days)
    values (7, 2, 50, ${LATE_FEE}, 1500, 2500, 1000000, 3)`,
    `insert into videos (id, title, overview, release_date, created_at, total_inventory, available_inventory, copies_out)
    select n, concat_ws(' ', ${word(1)}, ${word(2)}, ${word(3)}), repeat(${word(4)} || ' ', 20),
      date '1950-01-01' + ${below(27_000, 5)}, now() - ${below(3000, 6)} * interval '1 day', 20, 10, 10
    from generate_series(1, ${videos}) as n`,
    `insert into copies (id, video_id, status)
    select n, 1 + (n - 1) % ${videos}, (case when n <= ${open} then 'RENTED' else 'ON_SHELF' end)::copy_status
    from generate_series(1, ${copies}) as n order by 2, 1`,
    `insert into customers (id, name, email, phone, postal_code, registered_at)
    select n, ${word(1)} || ' ' || ${word(2)}, 'c' || n || '@example.com', '555-' || n,
      lpad(${below(99_999, 3)}::text, 5, '0'), now() - ${below(300_000_000, 4)} * interval '1 second'
    from generate_series(1, ${customers}) as n`,
    `insert into rentals (id, customer_id, video_id, copy_id, checked_out_at, due_date, returned_at, late_fee_per_day)
    select n, 1 + ${below(customers, 2)}, 1 + (copy - 1) % ${videos}, copy, lent, lent::date + 7,
      case when n <= ${rentals - open} then lent + interval '3 days' end, ${LATE_FEE}
    from (select n, ${copy} as copy, now() - (${rentals} - n)::float / ${rentals} * interval '160 days' as lent
      from generate_series(1, ${rentals}) as n) as loans`,
    `insert into accounts (customer_id, open_rentals)
    select c.id, count(r.id) from customers c left join rentals r on r.customer_id = c.id and returned_at is null
    group by 1 order by 1`,
  ];
}

/** The URL of a database of `scale` times the benchmark's size, built unless it is already there. */
export async function storeAt(serverUrl, scale) {
  const name = `scale_${scale}`;
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  const admin = (text) => withSession({ url: serverUrl }, (session) => session.script(text));
  if ((await admin(`select from pg_database where datname = '${name}'`)).length === 0)
    await admin(`create database ${name}`);

  await withSession({ url }, async (session) => {
    await migrate(session);
    if ((await session.script('select from videos limit 1')).length > 0) return;
    console.error(`Building a store with ${sizeAt(scale).rentals} rentals`);
    await session.transaction((tx) => fill(tx, sizeAt(scale)));
    await session.script('vacuum analyze');
    await session.script('checkpoint');
  });
  return url;
}

async function fill(tx, size) {
  const tables = ['videos', 'copies', 'customers', 'accounts', 'rentals'];
  const setTriggers = (state) =>
    tx.script(tables.map((table) => `alter table ${table} ${state} trigger user`).join(';'));
  await tx.script("set local work_mem = '256MB'");
  await setTriggers('disable');
  await inBulk(tx, tables, async () => {
    for (const text of statements(size)) await tx.script(text, text.includes('$1') ? [WORDS] : []);
  });
  await setTriggers('enable');
  for (const [table, rows] of Object.entries({ ...size, copies: size.videos * 20 }))
    await numberAfter(tx, table, rows);
  await tx.script(
    `insert into copies (video_id) select ${POPULAR_VIDEO} from generate_series(1, 60)`,
  );
}

/** Undoes a run's check-outs and check-ins, so that every run starts from the same stock. */
export const resetStock = (url, { rentals, videos }) =>
  withSession({ url }, async (session) => {
    const move = (returnedAt, which, status) =>
      session.script(`with moved as (update rentals set returned_at = ${returnedAt} where ${which} returning copy_id)
        update copies set status = '${status}' where id in (select copy_id from moved)`);
    await move(
      'greatest(now(), checked_out_at)',
      `id > ${rentals} and returned_at is null`,
      'ON_SHELF',
    );
    await move(
      'null',
      `id between ${rentals - videos * 10 + 1} and ${rentals} and returned_at is not null`,
      'RENTED',
    );
    await session.script('vacuum (index_cleanup on) videos, copies, accounts, rentals');
  });

const COPIES = {
  onShelf: "copies c where status = 'ON_SHELF'",
  due: 'copies c join rentals r on copy_id = c.id where returned_at is null and due_date > current_date',
  late: 'copies c join rentals r on copy_id = c.id where returned_at is null and due_date < current_date',
};

/** The barcodes of the copies that are on the shelf, due or late, shuffled the same way each time. */
export const barcodesOf = (url, which) =>
  withSession({ url }, async (session) => {
    const rows = await session.script(
      `select barcode from ${COPIES[which]} order by hashint4(c.id)`,
    );
    return rows.map(({ barcode }) => barcode);
  });
