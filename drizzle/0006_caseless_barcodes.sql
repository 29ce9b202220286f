ALTER TABLE "copies" ADD COLUMN "is_case_sensitive" boolean DEFAULT false NOT NULL;--> statement-breakpoint
-- Labels could differ only in case from an older copy's, or from a barcode yet to be generated.
UPDATE copies SET is_case_sensitive = true
WHERE (barcode ~* '^VS-\d{10}$' AND barcode !~ '^VS') OR id IN (
  SELECT id FROM (
    SELECT id, row_number() OVER (PARTITION BY fold_case(barcode) ORDER BY id) AS place
    FROM copies WHERE barcode !~* '^VS-\d{10}$'
  ) AS labels WHERE place > 1
);--> statement-breakpoint
CREATE UNIQUE INDEX "copies_barcode_caseless" ON "copies" USING btree (fold_case("barcode")) WHERE not "copies"."is_case_sensitive";
