import { execSync } from 'node:child_process';
import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { chromium } from 'playwright-core';

/** Gives `open`, for pages that must end their test with no console error and no outside request. */
export function browserPages() {
  let browser;
  const problems = [];
  beforeAll(async () => {
    const executablePath =
      process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath });
  });
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(() => browser.close());

  return async function open(url, { alsoTalksTo = url, before = undefined } = {}) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 820 } });
    const hosts = [url, alsoTalksTo].map((address) => new URL(address).host);
    const check = (address) => {
      if (/^(http|ws)/.test(address) && !hosts.includes(new URL(address).host))
        problems.push(`Request to ${address}`);
    };
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => check(request.url()));
    page.on('websocket', (socket) => check(socket.url()));
    await before?.(page);
    await page.goto(url);
    return Object.assign(page, { problems });
  };
}
