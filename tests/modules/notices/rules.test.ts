import { expect, test } from '@jest/globals';
import { readEventTypes, readWebhookUrl } from '../../../src/modules/notices/rules/events.js';
import { formatMoney } from '../../../src/modules/policy/rules/currency.js';
import { firstDayToCover } from '../../../src/modules/notices/rules/reminders.js';
import { nextStep } from '../../../src/modules/notices/rules/retries.js';
import { connectionOptions } from '../../../src/modules/notices/rules/smtp.js';
import { readSettings } from '../../../src/settings.js';

test.each([
  ['smtp://a:b@mail.example', true, true],
  ['smtp://a:b@127.0.0.1.example', true, true],
  ['smtp://a:b@127.0.0.999', true, true],
  ['smtp://a:b@mail.localhost', true, true],
  ['smtp://mail.example', false, true],
  ['smtp://a:b@localhost', false, false],
  ['smtp://a:b@[::1]:25', false, false],
])('%s requires TLS: %s, and checks the certificate: %s', (url, requireTLS, rejectUnauthorized) => {
  expect(connectionOptions(url)).toMatchObject({ requireTLS, tls: { rejectUnauthorized } });
});

test.each([
  ['SMTP_URL', 'mail.example'],
  ['SMTP_URL', 'smtp://a:b@mail.example?requireTLS=false'],
  ['SMTP_URL', 'smtp://a:100%@mail.example'],
  ['SMTP_URL', 'smtp://a:b#c@mail.example'],
  ['MAIL_FROM', 'desk'],
  ['MAIL_FROM', 'a@shop.example, b@shop.example'],
  ['REMINDER_HOURS', '19-9'],
  ['REMINDER_HOURS', '9'],
  ['BACKUPS_KEPT', '0'],
])('%s=%s is refused', (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(`${name} must`);
});

test.each(['example.com', 'file:///events', 'http://', 'https://a:b@example.com'])(
  '%s is not a URL for a webhook',
  (url) => expect(() => readWebhookUrl(url)).toThrow('The URL must'),
);

test.each(['rental.returnd', 'rental', ','])('%s is not a list of events', (list) => {
  expect(() => readEventTypes([list])).toThrow('Choose from');
});

test.each([
  ['USD', '$1,234.56'],
  ['JPY', '¥123,456'],
  ['IQD', 'IQD\u00a0123.456'],
  ['ALL', 'ALL\u00a01,234.56'],
])('123456 minor units of %s are %s', (currency, text) => {
  expect(formatMoney(123_456, currency)).toBe(text);
});

test('retries start within seconds, slow down, and end after days', () => {
  const delayAfter = (attempts) =>
    nextStep({ kind: 'failed', reason: '' }, attempts, 1).delaySeconds;
  const delays = Array.from({ length: 11 }, (_, i) => delayAfter(i));
  expect(delays[0]).toBeLessThan(5);
  expect(delays).toEqual(delays.toSorted((a, b) => a - b));
  expect(delays.reduce((a, b) => a + b)).toBeGreaterThan(3 * 86_400);
  expect(delayAfter(11)).toBeNull();
});

test.each([
  [null, null, '2024-03-20'],
  ['2024-03-19', '2024-03-15', '2024-03-20'],
  ['2024-03-20', '2024-03-18', '2024-03-18'],
  ['2024-03-17', '2024-03-17', '2024-03-18'],
  ['2024-01-01', '2024-01-01', '2024-03-13'],
  ['2024-03-25', '2024-03-25', '2024-03-20'],
])(
  'after reminders on %s since %s, those of 20 March start at %s',
  (remindedOn, remindedSince, first) => {
    expect(firstDayToCover('2024-03-20', { remindedOn, remindedSince })).toBe(first);
  },
);
