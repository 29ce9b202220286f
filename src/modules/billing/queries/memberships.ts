import { getTableColumns, sql, type SQL, type SQLWrapper } from 'drizzle-orm';
import { jsonArray, jsonRecord } from '../../../platform/db/json-rows.js';
import {
  build,
  columnList,
  command,
  idList,
  param,
  params,
  quick,
  statement,
  type Statement,
} from '../../../platform/db/statement.js';
import { plans, type Plan } from '../../pricing/tables.js';
import type { Membership } from '../rules/memberships.js';
import { memberships } from '../tables/receipts.js';

const columns = getTableColumns(memberships);
const latestOf = (customerId: SQLWrapper): SQL =>
  sql`${memberships} where ${memberships.customerId} = ${customerId} and not ${memberships.isVoid}
    order by ${memberships.id} + 0 desc limit 1`;

const ofCustomer = { ...columns, parentId: memberships.customerId };
export const membershipsOfCustomers: Statement<
  { ids: number[] },
  Membership & { parentId: number }
> = quick(
  statement(
    ofCustomer,
    sql`select latest.* from unnest(${idList('ids')}) as customer(id),
    lateral (select ${columnList(ofCustomer)} from ${latestOf(sql`customer.id`)}) as latest`,
  ),
);

export interface MembershipWithPlan {
  paidThrough: string;
  plan: Plan;
}

export const membershipJsonOf = (customerId: SQLWrapper): SQL<MembershipWithPlan | null> =>
  sql`${jsonArray({ paidThrough: memberships.paidThrough, plan: jsonRecord(plans, memberships.planId) }, latestOf(customerId))} -> 0`;

export const insertMembership: Statement<Omit<Membership, 'id' | 'isVoid'>> = command(
  build
    .insert(memberships)
    .values(params('customerId', 'planId', 'monthlyPrice', 'paidThrough', 'receiptId')),
);

/** A merge may have repeated the sale's row, to make it the latest. */
export const voidMembership: Statement<Membership> = command(
  sql`update ${memberships} set is_void = true where customer_id = ${param('customerId')} and receipt_id = ${param('receiptId')}`,
);
