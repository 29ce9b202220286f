-- What PostGraphile exposes, and the views that Mercurius and the floor read too. The views are
-- inlined, and sort with the collation of the store's indexes, so every server uses the same ones.
drop schema if exists peer cascade;
create schema peer;

create view peer.videos as
select id, title collate "und-x-icu" as title, overview, release_date, total_inventory, available_inventory,
  release_year, section
from videos where deleted_at is null;
comment on view peer.videos is '@primaryKey id';
comment on column peer.videos.title is '@notNull';

create view peer.copies as select id, video_id, barcode, status from copies;
comment on view peer.copies is '@primaryKey id
@foreignKey (video_id) references peer.videos (id)|@fieldName video';

create view peer.customers as
select id, name, phone, email, address, city, state, postal_code, wants_email, notes, blocked_reason,
  (select balance from accounts where customer_id = c.id) as balance,
  (select number from cards where customer_id = c.id and borrower_id is null and not is_spare) as card_number
from customers c where deleted_at is null;
comment on view peer.customers is '@primaryKey id';

create view peer.borrowers as select id, customer_id, name from borrowers where removed_at is null;
comment on view peer.borrowers is '@primaryKey id
@foreignKey (customer_id) references peer.customers (id)|@foreignFieldName borrowers';

create view peer.cards as select number, customer_id, borrower_id from cards;
comment on view peer.cards is '@primaryKey number
@foreignKey (customer_id) references peer.customers (id)|@fieldName customer
@foreignKey (borrower_id) references peer.borrowers (id)|@fieldName borrower';

create view peer.plans as select id, name from plans;
comment on view peer.plans is '@primaryKey id';

create view peer.memberships as
select distinct on (customer_id) customer_id, plan_id, paid_through, paid_through >= current_date as is_active
from memberships where not is_void order by customer_id, id desc;
comment on view peer.memberships is '@primaryKey customer_id
@foreignKey (customer_id) references peer.customers (id)|@foreignSingleFieldName membership
@foreignKey (plan_id) references peer.plans (id)|@fieldName plan';

-- The benchmark's shop has no closed day, which spares the peers that part of a late fee.
create view peer.open_rentals as
select id, customer_id, video_id, copy_id, due_date, greatest(current_date - due_date, 0) as days_overdue,
  least(greatest(current_date - due_date, 0) * late_fee_per_day, late_fee_cap) as late_fee
from rentals where returned_at is null;
comment on view peer.open_rentals is '@primaryKey id
@foreignKey (customer_id) references peer.customers (id)|@foreignFieldName rentals
@foreignKey (video_id) references peer.videos (id)|@fieldName video
@foreignKey (copy_id) references peer.copies (id)|@fieldName copy';

create view peer.rentals as select id, customer_id, video_id, copy_id, due_date, final_late_fee as late_fee from rentals;
comment on view peer.rentals is '@primaryKey id
@foreignKey (customer_id) references peer.customers (id)|@fieldName customer
@foreignKey (video_id) references peer.videos (id)|@fieldName video
@foreignKey (copy_id) references peer.copies (id)|@fieldName copy';

create view peer.holds as
select id, customer_id, video_id, copy_id, status, collect_by, case when status = 'WAITING' then (
  select count(*)::integer from holds line where line.video_id = h.video_id and line.status = 'WAITING' and line.id <= h.id
) end as position
from holds h where status in ('WAITING', 'READY');
comment on view peer.holds is '@primaryKey id
@foreignKey (customer_id) references peer.customers (id)|@foreignFieldName holds
@foreignKey (video_id) references peer.videos (id)|@fieldName video
@foreignKey (copy_id) references peer.copies (id)|@fieldName copy';

create view peer.ready_holds as select id, customer_id, video_id, copy_id from holds where status = 'READY';
comment on view peer.ready_holds is '@primaryKey id
@foreignKey (customer_id) references peer.customers (id)|@fieldName customer
@foreignKey (video_id) references peer.videos (id)|@foreignFieldName readyHolds
@foreignKey (copy_id) references peer.copies (id)|@fieldName copy';

create view peer.receipts as select * from receipts;
comment on view peer.receipts is '@primaryKey id
@foreignKey (customer_id) references peer.customers (id)|@fieldName customer';

create view peer.receipt_lines as select * from receipt_lines;
comment on view peer.receipt_lines is '@primaryKey receipt_id,position
@foreignKey (receipt_id) references peer.receipts (id)|@foreignFieldName lines
@foreignKey (rental_id) references peer.rentals (id)|@fieldName rental';

create function peer.filter_videos(words text) returns setof peer.videos language sql stable as $$
  select id, title collate "und-x-icu", overview, release_date, total_inventory, available_inventory, release_year, section
  from videos where deleted_at is null
    and search_text like (select like_escape('%' || regexp_replace(search_key(words), '[%_!]', '!\&', 'g') || '%', '!'))
  order by 2, 1
$$;

-- pg_trgm's usual way to forgive typos and the order of words, on the store's own indexes.
create function peer.search_videos(words text) returns setof peer.videos language sql stable as $$
  select id, title collate "und-x-icu", overview, release_date, total_inventory, available_inventory, release_year, section
  from videos where deleted_at is null and (select search_key(words)) <% search_text
  order by (select search_key(words)) <<-> search_text, id
$$;

create function peer.search_customers(words text) returns setof peer.customers language sql stable as $$
  select id, name, phone, email, address, city, state, postal_code, wants_email, notes, blocked_reason,
    (select balance from accounts where customer_id = c.id),
    (select number from cards where customer_id = c.id and borrower_id is null and not is_spare)
  from customers c where deleted_at is null and (select search_key(words)) <% search_text
  order by (select search_key(words)) <<-> search_text, id
$$;

create function peer.scanned_card(number text) returns peer.cards language plpgsql stable as $$
begin
  return (select c from peer.cards c where fold_case(c.number) = fold_case(scanned_card.number));
end $$;

create function peer.scanned_copy(barcode text) returns peer.copies language plpgsql stable as $$
begin
  return (select c from peer.copies c where c.barcode = scanned_copy.barcode);
end $$;
