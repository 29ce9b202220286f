ALTER TABLE "videos" ADD COLUMN "other_titles" text[] DEFAULT '{}' NOT NULL;--> statement-breakpoint
ALTER TABLE "videos" ADD COLUMN "release_year" integer;--> statement-breakpoint
ALTER TABLE "videos" ADD COLUMN "runtime_minutes" integer;--> statement-breakpoint
ALTER TABLE "videos" ADD COLUMN "language" text;--> statement-breakpoint
ALTER TABLE "videos" ADD COLUMN "directors" text[] DEFAULT '{}' NOT NULL;--> statement-breakpoint
ALTER TABLE "videos" ADD COLUMN "cast" text[] DEFAULT '{}' NOT NULL;--> statement-breakpoint
ALTER TABLE "videos" ADD COLUMN "section" text;--> statement-breakpoint
ALTER TABLE "videos" ADD COLUMN "updated_at" timestamp (3) with time zone DEFAULT now() NOT NULL;--> statement-breakpoint
UPDATE "videos" SET "release_year" = extract(year from "release_date"), "updated_at" = greatest("created_at", "deleted_at");--> statement-breakpoint
CREATE INDEX "videos_by_updated_at" ON "videos" USING btree ("updated_at");--> statement-breakpoint
ALTER TABLE "videos" ADD CONSTRAINT "videos_year_of_date" CHECK ("videos"."release_year" = extract(year from "videos"."release_date"));