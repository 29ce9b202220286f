-- Text as search compares it: lower case, without accents, and with a hyphen for any punctuation.
-- In a script without spaces, each character becomes a word. Names are qualified, because
-- PostgreSQL builds an index with an empty search path.
CREATE FUNCTION search_phrase(value text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  IF octet_length(value) > length(value) THEN
    -- A fraction or a raised digit is a word of its own, and an acute accent alone is an apostrophe.
    value := regexp_replace(replace(value, '´', ''''), '[²³¹¼-¾⅐-⅞]', ' \&', 'g');
    value := regexp_replace(normalize(value, NFKD), '[\u00ad\u0300-\u036f\u0591-\u05bd\u064b-\u065f]', '', 'g');
    value := public.search_key(value);
    IF octet_length(value) > length(value) THEN
      value := regexp_replace(normalize(value, NFC),
        '[\u0e00-\u109f\u1780-\u17ff\u3040-\u9fff\uac00-\ud7af\U00020000-\U0003ffff]', ' \& ', 'g');
    END IF;
  END IF;
  value := replace(lower(value COLLATE "C"), '&', ' and ');
  -- The range is for the vowel signs of South Asian scripts, which do not count as letters.
  RETURN regexp_replace(value COLLATE "und-x-icu", '[^[:alnum:] \u0900-\u109f]+', '-', 'g');
END $$;--> statement-breakpoint

-- A word with punctuation inside counts both ways: spider-man gives spider, man and spiderman.
CREATE FUNCTION words_of(value text) RETURNS text[] LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  phrase text := public.search_phrase(value);
BEGIN
  IF strpos(phrase, '-') > 0 THEN
    phrase := replace(phrase, '-', ' ') || ' ' || replace(phrase, '-', '');
  END IF;
  RETURN array_remove(string_to_array(phrase, ' '), '')::varchar(40)[];
END $$;--> statement-breakpoint

CREATE FUNCTION without_article(title text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN regexp_replace(title, '^([Tt][Hh][Ee]|[Aa][Nn]?) +', '');--> statement-breakpoint

-- Numbers are padded with zeros, so that 2 sorts before 10.
CREATE FUNCTION shelf_key(title text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN left(regexp_replace(regexp_replace(without_article(title), '[0-9]+', '000000000\&', 'g'),
  '0*([0-9]{10,})', '\1', 'g'), 500);--> statement-breakpoint

CREATE FUNCTION title_length(title text) RETURNS integer LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN least(length(without_article(title)), 40);--> statement-breakpoint

-- What the search index holds for a video. catalog/rules/search.ts lists the kinds of term.
-- The cost keeps the planner from working this out for each row instead of reading the index.
CREATE FUNCTION video_terms(title text, other_titles text[], directors text[], actors text[], year integer)
RETURNS tsvector LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE COST 500 AS $$
DECLARE
  terms text[] := ARRAY['literal:' || md5(public.fold_case(title)), 'length:' || public.title_length(title)];
  name text;
  word text;
BEGIN
  FOREACH name IN ARRAY title || other_titles LOOP
    terms := terms || ('exact:' || left(translate(public.search_phrase(name), ' -', ''), 200));
    FOREACH word IN ARRAY public.words_of(name) LOOP
      terms := terms || ARRAY['t:' || word, 't<' || left(word, 1), 't<' || left(word, 2), 't<' || left(word, 3)];
    END LOOP;
  END LOOP;
  FOREACH word IN ARRAY public.words_of(concat_ws(' ', year, array_to_string(directors, ' '))) LOOP
    terms := terms || ARRAY['d:' || word, 'd<' || left(word, 1), 'd<' || left(word, 2), 'd<' || left(word, 3)];
  END LOOP;
  RETURN array_to_tsvector(terms || ARRAY(
    SELECT unnest(ARRAY['c:' || part, 'c<' || left(part, 1), 'c<' || left(part, 2), 'c<' || left(part, 3)])
    FROM unnest(public.words_of(array_to_string(actors, ' '))) AS part));
END $$;--> statement-breakpoint

CREATE TABLE "catalogue_words" (
	"word" text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
ALTER TABLE "videos" ADD COLUMN "shelf_title" text GENERATED ALWAYS AS (shelf_key(title)) STORED;--> statement-breakpoint
CREATE INDEX "videos_by_shelf_title" ON "videos" USING btree (("shelf_title" collate "und-x-icu"),"id");--> statement-breakpoint
CREATE INDEX "videos_search_terms" ON "videos" USING gin (video_terms("title", "other_titles", "directors", "cast", "release_year")) WITH (gin_pending_list_limit=128);--> statement-breakpoint

-- Inserting in one order keeps two new videos from deadlocking.
CREATE FUNCTION add_catalogue_words(names text[]) RETURNS void LANGUAGE sql
BEGIN ATOMIC
  INSERT INTO catalogue_words (word)
  SELECT DISTINCT word COLLATE "C" FROM unnest(names) AS name, unnest(words_of(name)) AS word
  ORDER BY 1 ON CONFLICT DO NOTHING;
END;--> statement-breakpoint
CREATE FUNCTION keep_catalogue_words() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'INSERT' THEN
    PERFORM add_catalogue_words(ARRAY(SELECT DISTINCT unnest(title || other_titles || directors || "cast") FROM added));
  ELSE
    PERFORM add_catalogue_words(NEW.title || NEW.other_titles || NEW.directors || NEW."cast");
  END IF;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE TRIGGER add_words_of_new_videos AFTER INSERT ON videos REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION keep_catalogue_words();--> statement-breakpoint
CREATE TRIGGER add_words_of_changed_video AFTER UPDATE OF title, other_titles, directors, "cast" ON videos
FOR EACH ROW WHEN ((OLD.title, OLD.other_titles, OLD.directors, OLD."cast") <> (NEW.title, NEW.other_titles, NEW.directors, NEW."cast"))
EXECUTE FUNCTION keep_catalogue_words();--> statement-breakpoint
SELECT add_catalogue_words(ARRAY(SELECT DISTINCT unnest(title || other_titles || directors || "cast") FROM videos));
