// Runs one of the projects in jest.config.js. Jest needs a flag to load ES modules.
import { spawnSync } from 'node:child_process';

const [project, ...rest] = process.argv.slice(2);
const flags = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
const jest = ['node_modules/jest/bin/jest.js', ...rest, '--selectProjects', project];
process.exitCode =
  spawnSync(process.execPath, [...flags, ...jest], { stdio: 'inherit' }).status ?? 1;
