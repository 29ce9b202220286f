-- Stored counts follow their rows inside the same transaction, whoever writes them.

CREATE FUNCTION open_accounts() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO accounts (customer_id) SELECT id FROM added;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE TRIGGER open_accounts AFTER INSERT ON customers REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION open_accounts();--> statement-breakpoint

CREATE FUNCTION count_open_rentals() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP <> 'INSERT' AND OLD.returned_at IS NULL THEN
    UPDATE accounts SET open_rentals = open_rentals - 1 WHERE customer_id = OLD.customer_id;
  END IF;
  IF TG_OP <> 'DELETE' AND NEW.returned_at IS NULL THEN
    UPDATE accounts SET open_rentals = open_rentals + 1 WHERE customer_id = NEW.customer_id;
  END IF;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE TRIGGER count_new_rental AFTER INSERT ON rentals
FOR EACH ROW WHEN (NEW.returned_at IS NULL) EXECUTE FUNCTION count_open_rentals();--> statement-breakpoint
CREATE TRIGGER count_changed_rental AFTER DELETE OR UPDATE OF returned_at, customer_id ON rentals
FOR EACH ROW EXECUTE FUNCTION count_open_rentals();--> statement-breakpoint

CREATE FUNCTION is_in_stock(status copy_status) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN status NOT IN ('LOST', 'RETIRED');--> statement-breakpoint
CREATE FUNCTION is_out(status copy_status) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN status IN ('RENTED', 'UNACCOUNTED');--> statement-breakpoint

-- Once a statement, because copies are bought by the thousand.
CREATE FUNCTION count_added_or_removed_copies() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  sign integer := CASE TG_OP WHEN 'INSERT' THEN 1 ELSE -1 END;
BEGIN
  UPDATE videos SET
    total_inventory = total_inventory + sign * counted.in_stock,
    available_inventory = available_inventory + sign * counted.on_shelf,
    copies_out = copies_out + sign * counted.lent
  FROM (
    SELECT video_id,
      count(*) FILTER (WHERE is_in_stock(status)) AS in_stock,
      count(*) FILTER (WHERE status = 'ON_SHELF') AS on_shelf,
      count(*) FILTER (WHERE is_out(status)) AS lent
    FROM affected GROUP BY video_id
  ) AS counted
  WHERE videos.id = counted.video_id;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE TRIGGER count_added_copies AFTER INSERT ON copies REFERENCING NEW TABLE AS affected
FOR EACH STATEMENT EXECUTE FUNCTION count_added_or_removed_copies();--> statement-breakpoint
CREATE TRIGGER count_removed_copies AFTER DELETE ON copies REFERENCING OLD TABLE AS affected
FOR EACH STATEMENT EXECUTE FUNCTION count_added_or_removed_copies();--> statement-breakpoint

-- Once a row, because a status nearly always changes for one copy.
CREATE FUNCTION count_changed_copy() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NEW.video_id <> OLD.video_id THEN
    RAISE EXCEPTION 'a copy cannot move to another video' USING ERRCODE = 'check_violation';
  END IF;
  UPDATE videos SET
    total_inventory = total_inventory + is_in_stock(NEW.status)::int - is_in_stock(OLD.status)::int,
    available_inventory = available_inventory
      + (NEW.status = 'ON_SHELF')::int - (OLD.status = 'ON_SHELF')::int,
    copies_out = copies_out + is_out(NEW.status)::int - is_out(OLD.status)::int
  WHERE id = NEW.video_id;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE TRIGGER count_changed_copy AFTER UPDATE OF status, video_id ON copies
FOR EACH ROW EXECUTE FUNCTION count_changed_copy();--> statement-breakpoint

-- Room on the page lets a check-out rewrite these rows in place, without touching an index.
ALTER TABLE videos SET (fillfactor = 80);--> statement-breakpoint
ALTER TABLE copies SET (fillfactor = 80);
