import type { ClassType } from 'type-graphql';
import { DeliveryResolver } from './resolver.js';

export const resolvers: ClassType[] = [DeliveryResolver];
