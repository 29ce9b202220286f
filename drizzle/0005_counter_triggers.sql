CREATE FUNCTION keep_balance() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE accounts SET balance = balance + CASE NEW.kind WHEN 'CHARGE' THEN NEW.amount ELSE -NEW.amount END
  WHERE customer_id = NEW.customer_id;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE TRIGGER keep_balance AFTER INSERT ON ledger
FOR EACH ROW EXECUTE FUNCTION keep_balance();--> statement-breakpoint

CREATE FUNCTION refuse_to_rewrite() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'the ledger is append-only' USING ERRCODE = 'restrict_violation';
END $$;--> statement-breakpoint
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON ledger
FOR EACH ROW EXECUTE FUNCTION refuse_to_rewrite();--> statement-breakpoint

-- On the video's own row, the count tells whoever locks it whether there is a queue to serve.
CREATE FUNCTION count_active_holds() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  change integer := coalesce(NEW.status IN ('WAITING', 'READY'), false)::int
    - coalesce(OLD.status IN ('WAITING', 'READY'), false)::int;
BEGIN
  UPDATE videos SET active_holds = active_holds + change
  WHERE id = coalesce(NEW.video_id, OLD.video_id) AND change <> 0;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE TRIGGER count_active_holds AFTER INSERT OR DELETE OR UPDATE OF status ON holds
FOR EACH ROW EXECUTE FUNCTION count_active_holds();--> statement-breakpoint

-- PostgreSQL delivers a notification only if its transaction commits, and only once if repeated.
CREATE FUNCTION announce() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('store_events', concat_ws(' ', TG_ARGV[0], NEW.id, TG_ARGV[1]));
  RETURN NULL;
END $$;--> statement-breakpoint

-- An import sets this, because its rentals are not news.
CREATE FUNCTION is_importing() RETURNS boolean LANGUAGE sql STABLE
RETURN coalesce(current_setting('video_store.importing', true), '') = 'on';--> statement-breakpoint

CREATE TRIGGER announce_availability AFTER UPDATE OF total_inventory, available_inventory ON videos
FOR EACH ROW WHEN (NEW.deleted_at IS NULL
  AND (OLD.total_inventory, OLD.available_inventory) <> (NEW.total_inventory, NEW.available_inventory))
EXECUTE FUNCTION announce('video');--> statement-breakpoint
CREATE TRIGGER announce_check_out AFTER INSERT ON rentals
FOR EACH ROW WHEN (NOT is_importing())
EXECUTE FUNCTION announce('rental', 'CHECKED_OUT');--> statement-breakpoint
CREATE TRIGGER announce_renewal AFTER UPDATE OF renewals ON rentals
FOR EACH ROW WHEN (OLD.renewals <> NEW.renewals)
EXECUTE FUNCTION announce('rental', 'RENEWED');--> statement-breakpoint
CREATE TRIGGER announce_return AFTER UPDATE OF returned_at ON rentals
FOR EACH ROW WHEN (OLD.returned_at IS NULL AND NEW.returned_at IS NOT NULL AND NOT NEW.is_lost AND NOT is_importing())
EXECUTE FUNCTION announce('rental', 'RETURNED');--> statement-breakpoint
CREATE TRIGGER announce_loss AFTER UPDATE OF is_lost ON rentals
FOR EACH ROW WHEN (NEW.is_lost AND NOT OLD.is_lost)
EXECUTE FUNCTION announce('rental', 'LOST');--> statement-breakpoint
CREATE TRIGGER announce_ready_hold AFTER UPDATE OF status ON holds
FOR EACH ROW WHEN (NEW.status = 'READY' AND OLD.status <> 'READY')
EXECUTE FUNCTION announce('hold');
