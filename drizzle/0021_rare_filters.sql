CREATE INDEX "audit_log_by_actor" ON "audit_log" USING btree ("actor","id");--> statement-breakpoint
CREATE INDEX "audit_log_by_action" ON "audit_log" USING btree ("action","id");--> statement-breakpoint
CREATE INDEX "ledger_of_rare_kinds" ON "ledger" USING btree ("kind","id") WHERE "ledger"."kind" not in ('CHARGE', 'PAYMENT');--> statement-breakpoint
CREATE INDEX "void_receipts" ON "receipts" USING btree ("id") WHERE "receipts"."is_void";