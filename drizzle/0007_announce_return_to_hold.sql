-- A returned copy can now go to a hold in one step, which changes only the count of copies out.
CREATE OR REPLACE TRIGGER announce_availability
AFTER UPDATE OF total_inventory, available_inventory, copies_out ON videos
FOR EACH ROW WHEN (NEW.deleted_at IS NULL AND (NEW.copies_out < OLD.copies_out
  OR (OLD.total_inventory, OLD.available_inventory) <> (NEW.total_inventory, NEW.available_inventory)))
EXECUTE FUNCTION announce('video');
