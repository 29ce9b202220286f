import { Extensions } from 'type-graphql';
import type { Action } from '../permissions.js';

/**
 * States the action that a root field performs, or that reading an object type needs.
 * It is checked once for a whole operation, before anything runs.
 */
export const Requires = (action: Action): ReturnType<typeof Extensions> => Extensions({ action });
