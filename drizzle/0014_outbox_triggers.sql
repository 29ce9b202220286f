-- These triggers fill the outbox, in the transaction that makes the change.

-- Queues the event named by the trigger's argument, once for each webhook that takes it.
CREATE FUNCTION queue_event() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  noun text;
  changed jsonb;
BEGIN
  IF NOT EXISTS (SELECT FROM webhooks) THEN
    RETURN NULL;
  END IF;
  noun := split_part(TG_ARGV[0], '.', 1);
  changed := to_jsonb(NEW);
  INSERT INTO deliveries (webhook_id, type, data)
  SELECT id, TG_ARGV[0], jsonb_strip_nulls(jsonb_build_object(
      'customer_id', changed -> 'customer_id',
      'video_id', changed -> 'video_id',
      'copy_id', changed -> 'copy_id'
    )) || jsonb_build_object(noun || '_id', NEW.id)
  FROM webhooks
  WHERE disabled_at IS NULL AND (events IS NULL OR events ?| ARRAY[TG_ARGV[0], noun || '.*']);
  IF FOUND THEN
    PERFORM pg_notify('deliveries_waiting', '');
  END IF;
  RETURN NULL;
END $$;--> statement-breakpoint

CREATE TRIGGER queue_checked_out AFTER INSERT ON rentals
FOR EACH ROW WHEN (NOT is_importing())
EXECUTE FUNCTION queue_event('rental.checked_out');--> statement-breakpoint
CREATE TRIGGER queue_renewed AFTER UPDATE OF renewals ON rentals
FOR EACH ROW WHEN (OLD.renewals <> NEW.renewals AND NOT is_importing())
EXECUTE FUNCTION queue_event('rental.renewed');--> statement-breakpoint
CREATE TRIGGER queue_returned AFTER UPDATE OF returned_at ON rentals
FOR EACH ROW WHEN (OLD.returned_at IS NULL AND NEW.returned_at IS NOT NULL
  AND NOT NEW.is_lost AND NOT NEW.is_void AND NOT is_importing())
EXECUTE FUNCTION queue_event('rental.returned');--> statement-breakpoint
CREATE TRIGGER queue_lost AFTER UPDATE OF is_lost ON rentals
FOR EACH ROW WHEN (NEW.is_lost AND NOT OLD.is_lost AND NOT is_importing())
EXECUTE FUNCTION queue_event('rental.lost');--> statement-breakpoint
CREATE TRIGGER queue_voided AFTER UPDATE OF is_void ON rentals
FOR EACH ROW WHEN (NEW.is_void AND NOT OLD.is_void AND NOT is_importing())
EXECUTE FUNCTION queue_event('rental.voided');--> statement-breakpoint

CREATE TRIGGER queue_issued AFTER INSERT ON receipts
FOR EACH ROW WHEN (NOT is_importing())
EXECUTE FUNCTION queue_event('receipt.issued');--> statement-breakpoint
CREATE TRIGGER queue_voided AFTER UPDATE OF is_void ON receipts
FOR EACH ROW WHEN (NEW.is_void AND NOT OLD.is_void AND NOT is_importing())
EXECUTE FUNCTION queue_event('receipt.voided');--> statement-breakpoint

CREATE TRIGGER queue_created AFTER INSERT ON videos
FOR EACH ROW WHEN (NOT is_importing())
EXECUTE FUNCTION queue_event('video.created');--> statement-breakpoint
-- Every edit of a video writes its title, even an edit of its genres alone. Lending never does.
CREATE TRIGGER queue_updated AFTER UPDATE OF title ON videos
FOR EACH ROW WHEN (OLD.deleted_at IS NULL AND NEW.deleted_at IS NULL AND NOT is_importing())
EXECUTE FUNCTION queue_event('video.updated');--> statement-breakpoint
CREATE TRIGGER queue_deleted AFTER UPDATE OF deleted_at ON videos
FOR EACH ROW WHEN (OLD.deleted_at IS NULL AND NEW.deleted_at IS NOT NULL AND NOT is_importing())
EXECUTE FUNCTION queue_event('video.deleted');--> statement-breakpoint
CREATE TRIGGER queue_restored AFTER UPDATE OF deleted_at ON videos
FOR EACH ROW WHEN (OLD.deleted_at IS NOT NULL AND NEW.deleted_at IS NULL AND NOT is_importing())
EXECUTE FUNCTION queue_event('video.restored');--> statement-breakpoint

CREATE TRIGGER queue_created AFTER INSERT ON customers
FOR EACH ROW WHEN (NOT is_importing())
EXECUTE FUNCTION queue_event('customer.created');--> statement-breakpoint
CREATE TRIGGER queue_updated AFTER UPDATE ON customers
FOR EACH ROW WHEN (OLD.deleted_at IS NULL AND NEW.deleted_at IS NULL AND NOT is_importing()
  AND OLD.* IS DISTINCT FROM NEW.*)
EXECUTE FUNCTION queue_event('customer.updated');--> statement-breakpoint
CREATE TRIGGER queue_deleted AFTER UPDATE OF deleted_at ON customers
FOR EACH ROW WHEN (OLD.deleted_at IS NULL AND NEW.deleted_at IS NOT NULL AND NOT is_importing())
EXECUTE FUNCTION queue_event('customer.deleted');--> statement-breakpoint
CREATE TRIGGER queue_restored AFTER UPDATE OF deleted_at ON customers
FOR EACH ROW WHEN (OLD.deleted_at IS NOT NULL AND NEW.deleted_at IS NULL AND NOT is_importing())
EXECUTE FUNCTION queue_event('customer.restored');--> statement-breakpoint
CREATE TRIGGER queue_anonymized AFTER UPDATE OF anonymized_at ON customers
FOR EACH ROW WHEN (OLD.anonymized_at IS NULL AND NEW.anonymized_at IS NOT NULL AND NOT is_importing())
EXECUTE FUNCTION queue_event('customer.anonymized');--> statement-breakpoint

-- A ready hold that is given another copy becomes ready again. The key keeps that to one email.
CREATE FUNCTION queue_hold_email() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO deliveries (customer_id, type, data, unique_key)
  SELECT id, 'hold.ready', jsonb_build_object('hold_id', NEW.id), concat_ws(' ', 'hold', NEW.id, NEW.collect_by)
  FROM customers
  WHERE EXISTS (SELECT FROM mailer) AND id = NEW.customer_id AND wants_email AND email <> ''
  ON CONFLICT DO NOTHING;
  IF FOUND THEN
    PERFORM pg_notify('deliveries_waiting', '');
  END IF;
  RETURN NULL;
END $$;--> statement-breakpoint

-- These two run in an import as well: its new copies start the days that a customer has to collect.
CREATE TRIGGER queue_ready AFTER UPDATE OF status ON holds
FOR EACH ROW WHEN (NEW.status = 'READY' AND OLD.status <> 'READY')
EXECUTE FUNCTION queue_event('hold.ready');--> statement-breakpoint
CREATE TRIGGER queue_ready_email AFTER UPDATE OF status ON holds
FOR EACH ROW WHEN (NEW.status = 'READY' AND OLD.status <> 'READY')
EXECUTE FUNCTION queue_hold_email();
