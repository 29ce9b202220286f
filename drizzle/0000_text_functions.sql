CREATE EXTENSION IF NOT EXISTS pg_trgm;--> statement-breakpoint
CREATE EXTENSION IF NOT EXISTS unaccent;--> statement-breakpoint

-- ICU, so that case folds the same way on any server locale. A Greek sigma lowers differently at
-- the end of a word, which would hide a match inside one.
CREATE FUNCTION fold_case(value text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN translate(lower(value COLLATE "und-x-icu"), 'ς', 'σ') COLLATE "default";--> statement-breakpoint

-- Naming the dictionary makes unaccent safe to store and index.
CREATE FUNCTION search_key(value text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN fold_case(unaccent('unaccent'::regdictionary, value));
