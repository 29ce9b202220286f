-- An entry or a receipt may follow its customer into the account that they were merged into.
CREATE FUNCTION refuse_unless_merged() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'UPDATE' AND to_jsonb(NEW) - 'customer_id' = to_jsonb(OLD) - 'customer_id'
    AND EXISTS (SELECT FROM customers WHERE id = OLD.customer_id AND merged_into_id = NEW.customer_id)
  THEN
    RETURN NEW;
  END IF;
  RAISE EXCEPTION '% is append-only', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
END $$;--> statement-breakpoint
CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE ON ledger
FOR EACH ROW EXECUTE FUNCTION refuse_unless_merged();--> statement-breakpoint
DROP FUNCTION refuse_to_rewrite;--> statement-breakpoint
CREATE TRIGGER keeps_its_customer BEFORE UPDATE OF customer_id ON receipts
FOR EACH ROW EXECUTE FUNCTION refuse_unless_merged();--> statement-breakpoint

CREATE OR REPLACE FUNCTION keep_balance() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  change bigint := CASE WHEN NEW.kind IN ('CHARGE', 'REFUND') THEN NEW.amount ELSE -NEW.amount END;
BEGIN
  IF TG_OP = 'UPDATE' THEN
    UPDATE accounts SET balance = balance - change WHERE customer_id = OLD.customer_id;
  END IF;
  UPDATE accounts SET balance = balance + change WHERE customer_id = NEW.customer_id;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE OR REPLACE TRIGGER keep_balance AFTER INSERT OR UPDATE OF customer_id ON ledger
FOR EACH ROW EXECUTE FUNCTION keep_balance();--> statement-breakpoint

CREATE TRIGGER only_erases_reason BEFORE UPDATE ON audit_log
FOR EACH ROW WHEN (NEW.override_reason IS NOT NULL
  OR to_jsonb(NEW) - 'override_reason' <> to_jsonb(OLD) - 'override_reason')
EXECUTE FUNCTION refuse_to_change();--> statement-breakpoint
CREATE TRIGGER only_pruned BEFORE DELETE ON audit_log
FOR EACH ROW WHEN (current_setting('video_store.pruning', true) IS DISTINCT FROM 'on')
EXECUTE FUNCTION refuse_to_change();
