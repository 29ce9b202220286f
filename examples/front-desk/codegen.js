// GraphQL Code Generator, through its API: its command line needs Node 22.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { codegen } from '@graphql-codegen/core';
import * as typedDocuments from '@graphql-codegen/typed-document-node';
import * as operations from '@graphql-codegen/typescript-operations';
import { parse } from 'graphql';

const read = (file) => parse(readFileSync(file, 'utf8'));
const filename = 'src/generated/operations.ts';

const code = await codegen({
  filename,
  schema: read('../../schema.graphql'),
  documents: [{ document: read('src/operations.graphql') }],
  plugins: [{ operations: {} }, { typedDocuments: {} }],
  pluginMap: { operations, typedDocuments },
  config: {
    useTypeImports: true,
    strictScalars: true,
    scalars: { Date: 'string', DateTime: 'string', Money: 'number' },
  },
});
mkdirSync('src/generated', { recursive: true });
writeFileSync(filename, code);
