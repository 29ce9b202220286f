// Writes the files that are generated from the source and committed.
import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { lexicographicSortSchema, printSchema } from 'graphql';
import { schema } from '../dist/server/graphql/schema.js';

const header = '# Generated from the resolvers by `npm run generate`.';
writeFileSync('schema.graphql', `${header}\n\n${printSchema(lexicographicSortSchema(schema))}\n`);

// drizzle-kit exits with 0 even when it fails.
const report = execSync('drizzle-kit generate', { encoding: 'utf8' });
if (!/No schema changes|Your SQL migration/.test(report)) throw new Error(report);
