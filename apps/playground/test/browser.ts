import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, extname, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';

export const SITE = join(import.meta.dirname, '../dist');

export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

export const launch = () => chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });

const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** The plainest of hosts: files in a subfolder, with no header but their type. */
export async function serveSite() {
  const server = createServer(({ url = '' }, response) => {
    const name = /^\/some\/folder\/([\w.]*)$/.exec(url)?.[1];
    const file = join(SITE, name || 'index.html');
    if (name === undefined || !existsSync(file)) response.writeHead(404).end();
    else response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'text/plain' }).end(readFileSync(file));
  });
  await new Promise<void>((resume) => server.listen(0, '127.0.0.1', resume));
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/some/folder/`, server };
}

export async function drop(page: Page, files: Record<string, string | Buffer>) {
  const entries = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]] as const);
  const dataTransfer = await page.evaluateHandle((given) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of given) transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, entries);
  await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
}

export async function write(page: Page, text: string) {
  await page.click('.cm-content');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

async function stateOf(page: Page, id: string, passing: string) {
  const settled = page.locator(`#${id}:not([data-state=${passing}])`);
  return { state: await settled.getAttribute('data-state'), text: await settled.innerText() };
}

export const verdictOf = (page: Page) => stateOf(page, 'verdict', 'checking');

export async function run(page: Page) {
  await page.click('#run');
  return stateOf(page, 'status', 'running');
}

export async function downloaded(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  return readFileSync(await download.path(), 'utf8');
}

/** The first answer as the page shows it. */
export async function answerOf(page: Page) {
  const [value, error] = await page.locator('#answers td').allInnerTexts();
  return { value: Number(value), error: Number(error.replace('±', '')) };
}
