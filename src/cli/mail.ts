import { randomUUID } from 'node:crypto';
import { MailServer } from '../modules/notices/service/mail-server.js';
import { OperatorError } from '../platform/errors.js';
import type { Settings } from '../settings.js';
import { printable } from './printable.js';

export async function test(settings: Settings, to: string): Promise<void> {
  const server = new MailServer(settings);
  const outcome = await server.send({
    messageId: randomUUID(),
    to,
    subject: `A test from ${server.storeName}`,
    text: `Email from ${server.storeName} is set up correctly.\n`,
  });
  if (outcome.kind !== 'delivered') throw new OperatorError(outcome.reason);
  console.log(printable(`The mail server accepted a test message for ${to}.`));
}
