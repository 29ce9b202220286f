// Records today's interfaces as those that later versions must keep.
import { copyFileSync, writeFileSync } from 'node:fs';
import { openApiDocument } from '../dist/server/rest/openapi.js';
import { restRoutes } from '../dist/server/rest/routes.js';
import { SETTINGS } from '../dist/settings.js';

const FOLDER = 'tests/compatibility/baseline';
const record = (name, value) =>
  writeFileSync(`${FOLDER}/${name}`, `${JSON.stringify(value, null, 2)}\n`);

copyFileSync('schema.graphql', `${FOLDER}/schema.graphql`);
record('openapi.json', openApiDocument(restRoutes(undefined)));
record('settings.json', Object.keys(SETTINGS));
