CREATE OR REPLACE FUNCTION keep_balance() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  UPDATE accounts
  SET balance = balance + CASE WHEN NEW.kind IN ('CHARGE', 'REFUND') THEN NEW.amount ELSE -NEW.amount END
  WHERE customer_id = NEW.customer_id;
  RETURN NULL;
END $$;--> statement-breakpoint

CREATE FUNCTION refuse_to_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'rows of % never change', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
END $$;--> statement-breakpoint
CREATE TRIGGER never_changes BEFORE UPDATE OR DELETE ON receipt_lines
FOR EACH ROW EXECUTE FUNCTION refuse_to_change();--> statement-breakpoint
CREATE TRIGGER never_changes BEFORE DELETE OR UPDATE OF
  id, issued_at, currency, tax_percent, prices_include_tax, tax, total, paid, change, balance ON receipts
FOR EACH ROW EXECUTE FUNCTION refuse_to_change();--> statement-breakpoint
CREATE TRIGGER stays_void BEFORE UPDATE OF is_void ON receipts
FOR EACH ROW WHEN (OLD.is_void) EXECUTE FUNCTION refuse_to_change();--> statement-breakpoint

CREATE OR REPLACE TRIGGER announce_return AFTER UPDATE OF returned_at ON rentals
FOR EACH ROW WHEN (OLD.returned_at IS NULL AND NEW.returned_at IS NOT NULL
  AND NOT NEW.is_lost AND NOT NEW.is_void AND NOT is_importing())
EXECUTE FUNCTION announce('rental', 'RETURNED');--> statement-breakpoint
CREATE TRIGGER announce_void AFTER UPDATE OF is_void ON rentals
FOR EACH ROW WHEN (NEW.is_void AND NOT OLD.is_void)
EXECUTE FUNCTION announce('rental', 'VOIDED');
