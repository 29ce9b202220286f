ALTER TABLE "customers" ADD COLUMN "wants_email" boolean DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE "customers" ADD COLUMN "sign_in_subject" text;--> statement-breakpoint
CREATE UNIQUE INDEX "customers_sign_in_subject_unique" ON "customers" USING btree ("sign_in_subject") WHERE "customers"."sign_in_subject" is not null;