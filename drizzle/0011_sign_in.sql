-- The type is made again, because an added value cannot be used until its transaction commits,
-- and a restore migrates and loads its rows in one.
ALTER TABLE "api_keys" ALTER COLUMN "role" SET DATA TYPE text;--> statement-breakpoint
DROP TYPE "public"."key_role";--> statement-breakpoint
CREATE TYPE "public"."key_role" AS ENUM('catalog', 'clerk', 'admin', 'metrics');--> statement-breakpoint
ALTER TABLE "api_keys" ALTER COLUMN "role" SET DATA TYPE "public"."key_role" USING "role"::"public"."key_role";--> statement-breakpoint
CREATE TABLE "customer_tokens" (
	"hash" text PRIMARY KEY NOT NULL,
	"customer_id" integer NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "customer_tokens" ADD CONSTRAINT "customer_tokens_customer_id_customers_id_fk" FOREIGN KEY ("customer_id") REFERENCES "public"."customers"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "customer_tokens_by_customer" ON "customer_tokens" USING btree ("customer_id");