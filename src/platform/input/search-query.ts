import { z } from 'zod';
import { text } from './fields.js';
import { parseInput } from './parse.js';

export const MAX_QUERY_LENGTH = 200;

const search = z.object({ query: text(MAX_QUERY_LENGTH) });

export const parseSearchQuery = (query: string): string => parseInput(search, { query }).query;
