-- What PostGraphile exposes, and the views that the floor reads too. The views are
-- inlined, and sort with the collation of the store's indexes, so every server uses the same ones.
drop schema if exists peer cascade;
create schema peer;

create view peer.videos as
select id, title collate "und-x-icu" as title, overview, release_date, total_inventory, available_inventory
from videos where deleted_at is null;
comment on view peer.videos is E'@primaryKey id\n@notNull title';
comment on column peer.videos.title is '@notNull';

create view peer.customers as select id, name from customers where deleted_at is null;
comment on view peer.customers is '@primaryKey id';

create view peer.open_rentals as
select id, customer_id, video_id, due_date from rentals where returned_at is null;
comment on view peer.open_rentals is E'@primaryKey id
@foreignKey (customer_id) references peer.customers (id)
@foreignKey (video_id) references peer.videos (id)';

create function peer.search_videos(words text) returns setof peer.videos language sql stable as $$
  select id, title collate "und-x-icu", overview, release_date, total_inventory, available_inventory
  from videos where deleted_at is null
    and search_text like (select like_escape('%' || regexp_replace(search_key(words), '[%_!]', '!\&', 'g') || '%', '!'))
  order by 2, 1
$$;

create type peer.receipt as (
  id integer, customer_id integer, video_id integer, due_date date,
  videos_checked_out_count integer, available_inventory integer
);

-- The same locks, checks and writes as the store's own. The benchmark has no holds, so these
-- only look for them.
create function peer.check_out(customer_id integer, video_id integer) returns peer.receipt
language plpgsql as $$
declare
  terms policy; account accounts; video videos; copy integer; rental rentals;
begin
  select * into terms from policy;
  select a.* into strict account from customers c join accounts a on a.customer_id = c.id
  where c.id = check_out.customer_id and deleted_at is null for no key update;
  select * into strict video from videos where id = check_out.video_id and deleted_at is null for no key update;
  if account.open_rentals >= terms.max_open_rentals or account.balance > terms.max_debt or video.active_holds > 0 then
    raise 'refused';
  end if;
  update copies set status = 'RENTED' where id = (
    select id from copies c where c.video_id = video.id and status = 'ON_SHELF' order by id limit 1
  ) returning id into strict copy;
  insert into rentals (customer_id, video_id, copy_id, checked_out_at, due_date, late_fee_per_day, late_fee_cap)
  values (account.customer_id, video.id, copy, clock_timestamp(), current_date + coalesce(terms.loan_days, 7),
    coalesce(terms.late_fee_per_day, 0), terms.late_fee_cap)
  returning * into rental;
  return (rental.id, rental.customer_id, video.id, rental.due_date, account.open_rentals + 1, video.available_inventory - 1);
end $$;

create function peer.check_in(rental_id integer) returns peer.receipt language plpgsql as $$
declare
  account accounts; video videos; rental rentals;
begin
  select * into strict rental from rentals where id = rental_id;
  select a.* into strict account from customers c join accounts a on a.customer_id = c.id
  where c.id = rental.customer_id for no key update;
  select * into strict video from videos where id = rental.video_id for no key update;
  update rentals set returned_at = greatest(clock_timestamp(), checked_out_at)
  where id = rental_id and returned_at is null returning * into strict rental;
  if video.active_holds > 0 or rental.renewals <> '[]' then
    raise 'not in the benchmark';
  end if;
  if rental.late_fee_per_day > 0 and rental.due_date < current_date then
    insert into ledger (customer_id, kind, amount, reason, rental_id, recorded_at)
    values (rental.customer_id, 'CHARGE', least((current_date - rental.due_date) * rental.late_fee_per_day, rental.late_fee_cap),
      'LATE_FEE', rental.id, rental.returned_at);
  end if;
  update copies set status = 'ON_SHELF' where id = rental.copy_id;
  return (rental.id, rental.customer_id, video.id, rental.due_date, account.open_rentals - 1, video.available_inventory + 1);
end $$;

create view peer.rentals as select id, video_id, due_date from rentals;
comment on view peer.rentals is E'@primaryKey id
@foreignKey (video_id) references peer.videos (id)';

create table peer.replies (key text primary key, rental_id integer not null);

-- A repeated key fails here, which spares the peer the work of a replay.
create function peer.scan_out(customer_id integer, barcode text, key text default null) returns peer.rentals
language plpgsql as $$
declare
  terms policy; account accounts; copy copies; rental peer.rentals;
begin
  select * into terms from policy;
  select a.* into strict account from customers c join accounts a on a.customer_id = c.id
  where c.id = scan_out.customer_id and deleted_at is null for no key update;
  if account.open_rentals >= terms.max_open_rentals or account.balance > terms.max_debt then
    raise 'refused';
  end if;
  update copies c set status = 'RENTED' where c.barcode = scan_out.barcode and status = 'ON_SHELF'
  returning * into strict copy;
  insert into rentals (customer_id, video_id, copy_id, checked_out_at, due_date, late_fee_per_day, late_fee_cap)
  values (account.customer_id, copy.video_id, copy.id, clock_timestamp(), current_date + terms.loan_days,
    terms.late_fee_per_day, terms.late_fee_cap)
  returning id, video_id, due_date into rental;
  if key is not null then
    insert into peer.replies values (key, rental.id);
  end if;
  return rental;
end $$;

create function peer.scan_in(barcode text) returns peer.rentals language sql as $$
  select id, video_id, due_date from peer.check_in((
    select r.id from copies c join rentals r on copy_id = c.id where c.barcode = scan_in.barcode and returned_at is null))
$$;
