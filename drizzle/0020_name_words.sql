CREATE FUNCTION phone_digits(phone text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN regexp_replace(regexp_replace(replace(phone, '(0)', ''), '([0-9])[ ,]*(?:[xX#]|[eE][xX][tT]).*', '\1'), '[^0-9]+', '', 'g');--> statement-breakpoint

CREATE FUNCTION parts_of_name(name text) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN array_remove(string_to_array(replace(search_phrase(name), '-', ' '), ' '), '')::varchar(40)[];--> statement-breakpoint

CREATE FUNCTION whole_name(joined text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN '=' || left(joined, 200);--> statement-breakpoint

-- The whole name and its parts. Neighbouring parts also count as one word, so that obrien finds
-- O'Brien, and delacruz finds De la Cruz.
CREATE FUNCTION words_of_name(name text) RETURNS text[] LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  parts text[] := public.parts_of_name(name);
  words text[] := parts || public.whole_name(array_to_string(parts, ''));
BEGIN
  FOR size IN 2 .. least(3, cardinality(parts) - 1) LOOP
    FOR place IN 1 .. cardinality(parts) - size + 1 LOOP
      words := words || array_to_string(parts[place : place + size - 1], '');
    END LOOP;
  END LOOP;
  RETURN CASE WHEN cardinality(parts) > 0 THEN words END;
END $$;--> statement-breakpoint

CREATE TABLE "name_words" (
	"word" text COLLATE "C" NOT NULL,
	"customer_id" integer NOT NULL,
	CONSTRAINT "name_words_word_customer_id_pk" PRIMARY KEY("word","customer_id")
);
--> statement-breakpoint
ALTER TABLE "name_words" ADD CONSTRAINT "name_words_customer_id_customers_id_fk" FOREIGN KEY ("customer_id") REFERENCES "public"."customers"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "customers_by_end_of_phone" ON "customers" USING btree (right(phone_digits("phone"), 4));--> statement-breakpoint

CREATE FUNCTION keep_name_words() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'INSERT' THEN
    -- In the order of the index, which is quicker for an import.
    INSERT INTO name_words (word, customer_id)
    SELECT DISTINCT word COLLATE "C", id FROM added, unnest(words_of_name(name)) AS word WHERE deleted_at IS NULL ORDER BY 1, 2;
  ELSE
    DELETE FROM name_words WHERE word = ANY (words_of_name(OLD.name)) AND customer_id = OLD.id;
    INSERT INTO name_words (word, customer_id)
    SELECT unnest(words_of_name(NEW.name)), NEW.id WHERE NEW.deleted_at IS NULL ON CONFLICT DO NOTHING;
  END IF;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE TRIGGER add_words_of_new_customers AFTER INSERT ON customers REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION keep_name_words();--> statement-breakpoint
CREATE TRIGGER replace_words_of_customer AFTER UPDATE OF name, deleted_at ON customers
FOR EACH ROW WHEN (OLD.name <> NEW.name OR OLD.deleted_at IS DISTINCT FROM NEW.deleted_at)
EXECUTE FUNCTION keep_name_words();--> statement-breakpoint

INSERT INTO name_words (word, customer_id)
SELECT DISTINCT word COLLATE "C", id FROM customers, unnest(words_of_name(name)) AS word WHERE deleted_at IS NULL ORDER BY 1, 2;
