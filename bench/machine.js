import os from 'node:os';

export const machine = (node = process.versions.node) =>
  `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}, ` +
  `${Math.round(os.totalmem() / 2 ** 30)} GiB, ${os.type()}, Node ${node}`;
