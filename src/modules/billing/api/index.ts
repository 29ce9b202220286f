import type { ClassType } from 'type-graphql';
import { LedgerResolver, CustomerLedgerResolver } from './ledger-resolver.js';

export const resolvers: ClassType[] = [LedgerResolver, CustomerLedgerResolver];
