import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
/** A limit against hangs only. */
const PATIENCE_MS = 45_000;

/** Starts the browser that `CHROMIUM` names, or else one on the PATH. */
export function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('There is no Chromium on the PATH. Install it, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

interface VisitOptions extends BrowserContextOptions {
  /** The browser itself logs each request that is refused or fails. */
  readonly expectedErrors?: RegExp;
}

/** A new visitor's tab. The test fails if the page logs an error, opens a dialog, or asks another host for anything. */
export async function visit(
  browser: Browser,
  url: string,
  { expectedErrors, ...options }: VisitOptions = {},
): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  page.setDefaultTimeout(PATIENCE_MS);
  const faults: string[] = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(String(error.stack)));
  page.on('dialog', (dialog) => faults.push(`A dialog: ${dialog.message()}`));
  page.on('request', (request) => new URL(request.url()).origin !== new URL(url).origin && faults.push(request.url()));
  onTestFinished(async () => {
    const unexpected = faults.filter((fault) => !expectedErrors?.test(fault));
    await page.close();
    expect(unexpected).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** The texts of a locator's elements, to be asserted on until they are right. */
export const texts = (locator: Locator) =>
  expect.poll(async () => (await locator.allTextContents()).map((text) => text.trim()), {
    timeout: PATIENCE_MS,
    interval: 150,
  });

/** Runs axe on the page as it stands, in light and in dark. Only colours differ, so only they are checked twice. */
export async function expectAccessible(page: Page): Promise<void> {
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  for (const [colorScheme, rules] of [
    ['dark', { runOnly: ['color-contrast', 'link-in-text-block'] }],
    ['light', {}],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(
      (options) => window.axe.run({ ...options, resultTypes: ['violations'] }),
      rules,
    );
    const findings = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`));
    expect(findings, colorScheme).toEqual([]);
  }
}
