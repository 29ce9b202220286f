import type { ClassType } from 'type-graphql';

export const resolvers: ClassType[] = [];
