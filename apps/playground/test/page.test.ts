import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { answerOf, CHROMIUM, downloaded, drop, launch, run, serveSite, SITE, verdictOf, write } from './browser.js';

/** u = (1 − r²) / 4, whose integral is π / 8. */
const DISC = `mesh: { shape: { circle: { center: [0, 0], radius: 1 } } }
fields: { u: { test: v } }
equation: integral(dot(grad(u), grad(v))) = integral(v)
dirichlet: { boundary: { u: 0 } }
goals: { total: integral(u) }
tolerance: 1e-7
`;
/** The published figure that apps/trust uses. */
const L_SHAPE = 0.21407580269;

const SQUARE_MESH = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes
$Elements\n2\n1 2 2 1 1 1 2 3\n2 2 2 1 1 1 3 4\n$EndElements\n`;

const PIPE_NETWORK = `<network xmlns="http://gaslib.zib.de/Gas" xmlns:framework="http://gaslib.zib.de/Framework">
  <framework:nodes><source id="a"/><sink id="b"/></framework:nodes>
  <framework:connections><pipe id="line" from="a" to="b">
    <length unit="km" value="20"/><diameter unit="mm" value="500"/><roughness unit="mm" value="0.1"/>
  </pipe></framework:connections></network>`;

if (!CHROMIUM && process.env.GOALPOST_TEST_CHROMIUM) throw new Error('There is no chromium on PATH.');
if (!CHROMIUM) console.warn('The tests of the playground are skipped: there is no chromium on PATH.');

describe.skipIf(!CHROMIUM)('the playground in Chromium', () => {
  let browser: Browser;
  let site: Awaited<ReturnType<typeof serveSite>>;
  let page: Page;
  let complaints: string[];

  beforeAll(async () => {
    [browser, site] = await Promise.all([launch(), serveSite()]);
  });
  afterAll(async () => {
    await browser?.close();
    site?.server.close();
  });
  beforeEach(async () => {
    page = await browser.newPage();
    page.setDefaultTimeout(90_000);
    complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('request', (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(site.url)) complaints.push(request.url());
    });
    await page.goto(site.url);
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });

  async function expectAnswer(exact: number, tolerance: number) {
    expect(await run(page)).toMatchObject({ state: 'converged' });
    const { value, error } = await answerOf(page);
    expect(Math.abs(value - exact)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(1.2 * tolerance);
  }

  it('solves an example without cross-origin isolation, and shows every mesh and the report', async () => {
    expect(await page.evaluate(() => [crossOriginIsolated, typeof SharedArrayBuffer])).toEqual([false, 'undefined']);
    await page.selectOption('#examples', 'cube');
    await page.selectOption('#examples', 'l-shape');
    await expectAnswer(L_SHAPE, 1e-9);
    const { cycles } = JSON.parse(await downloaded(page, '#json'));
    expect(await page.innerText('#caption')).toContain(`Cycle ${cycles.length}:`);
    const last = await page.innerHTML('#picture');
    await page.fill('#cycle', '1');
    expect(await page.innerText('#caption')).toContain(`Cycle 1: ${cycles[0].cells} cells`);
    expect(await page.innerHTML('#picture')).not.toBe(last);
    const report = await downloaded(page, '#report');
    expect(report).toContain('0.21407580');
    expect(report).toContain('<svg');
  });

  it('solves from a file: URL', async () => {
    await page.goto(pathToFileURL(join(SITE, 'index.html')).href);
    await write(page, DISC);
    await expectAnswer(Math.PI / 8, 1e-7);
    expect(await downloaded(page, '#report')).toContain('0.39269');
  });

  it('understands every example that it offers', async () => {
    const names = await page.$$eval('optgroup option', (options) => options.map((one) => one.getAttribute('value')));
    expect(names).toEqual(expect.arrayContaining(['beam', 'cooling', 'gas-day', 'ishigami', 'sensors']));
    for (const name of names) {
      await page.selectOption('#examples', name);
      expect(await verdictOf(page), name!).toMatchObject({ state: 'valid' });
    }
  });

  it('solves in time, with random data, and with measurements', async () => {
    await write(
      page,
      `mesh: { shape: { interval: [0, 1] } }
fields: { u: { test: v } }
time: { end: 0.1 }
initial: { u: sin(pi * x) }
equation: integral(dt(u) * v + dot(grad(u), grad(v))) = 0
dirichlet: { boundary: { u: 0 } }
goals: { heat: atEnd(integral(u)) }
tolerance: 1e-5`,
    );
    await expectAnswer((2 / Math.PI) * Math.exp(-0.1 * Math.PI ** 2), 1e-5);
    const scaled = DISC.replace('integral(dot', 'integral(k * dot').replace('1e-7', '1e-4');
    await write(page, `${scaled}parameters: { k: { uniform: [1, 2] } }`);
    await expectAnswer((Math.PI / 8) * Math.LN2, 1e-4);
    await write(page, `${scaled}parameters: { k: { guess: 1 } }\nmeasurements: [{ of: 'at(u, [x, y])', file: u.csv }]`);
    await drop(page, { 'u.csv': 'x,y,value\n0,0,0.125\n' });
    await page.waitForSelector('#files li');
    await expectAnswer(Math.PI / 16, 1e-4);
  });

  it('marks a fault in place until it is mended, and keeps the text over a reload', async () => {
    await write(page, DISC.replace('grad(v)', 'gard(v)'));
    expect(await verdictOf(page)).toEqual({ state: 'fault', text: expect.stringMatching(/^Line 3.*gard[^]*grad/) });
    expect((await page.locator('.cm-lintRange-error').allInnerTexts()).join('')).toBe('gard');
    expect(await run(page)).toEqual({ state: 'fault', text: expect.stringContaining('gard') });
    await page.click('#verdict button');
    await page.keyboard.type('grad');
    expect(await verdictOf(page)).toMatchObject({ state: 'valid' });
    expect(await page.locator('.cm-lintRange-error').count()).toBe(0);
    await page.reload();
    expect(await downloaded(page, '#save')).toBe(DISC);
  });

  it('asks for a missing mesh, names a damaged one, and solves on one that is dropped', async () => {
    const text = DISC.replace(/^.*/, 'mesh: { file: meshes/carré 1.msh }').replace('1e-7', '1e-6');
    await drop(page, { 'problem.yaml': Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le') });
    await page.waitForSelector('#verdict:has-text("meshes/carré 1.msh is missing")');
    await drop(page, { 'carré 1.msh': SQUARE_MESH.replace('2 1 0 0', '2 one 0 0') });
    await page.waitForSelector('#files li');
    expect(await verdictOf(page)).toEqual({ state: 'fault', text: expect.stringMatching(/carré 1.msh.*line 7/) });
    await drop(page, { 'carré 1.msh': SQUARE_MESH });
    await page.waitForSelector('#verdict[data-state=valid]');
    // The Fourier series of the torsion of a square.
    let series = 0;
    for (let n = 1; n < 999; n += 2) series += Math.tanh((n * Math.PI) / 2) / n ** 5;
    await expectAnswer(1 / 12 - (16 / Math.PI ** 5) * series, 1e-6);
  });

  it('solves on a network that is picked', async () => {
    await page.setInputFiles('#file-input', { name: 'pipe.net', mimeType: '', buffer: Buffer.from(PIPE_NETWORK) });
    expect(await page.innerText('#files li')).toContain('network: pipe.net');
    await write(
      page,
      'network: pipe.net\npressures: { a: 60 bar }\noutflows: { b: 0 kg/s }\ngoals: { end: pressure(b) }\ntolerance: 1e-3',
    );
    expect(await run(page)).toMatchObject({ state: 'converged' });
    expect((await answerOf(page)).value).toBeCloseTo(60, 3);
  });

  it('keeps the last cycle of a cancelled run, never as converged, and runs again', async () => {
    const fichera = readFileSync(join(import.meta.dirname, '../../../examples/fichera.yaml'), 'utf8');
    await write(page, fichera.replace(/^tolerance:.*/m, 'tolerance: 1e-12'));
    await page.click('#run');
    await page.waitForSelector('#answers td');
    await page.click('#cancel');
    expect(await page.innerText('#status')).toContain('Cancelled');
    expect(JSON.parse(await downloaded(page, '#json'))).toMatchObject({ status: 'limit' });
    expect(await downloaded(page, '#report')).toContain('interrupted');
    await write(page, DISC);
    expect(await page.getAttribute('#results', 'class')).toBe('outdated');
    await expectAnswer(Math.PI / 8, 1e-7);
  });

  it("keeps the user's words as text", async () => {
    await write(page, DISC.replace('total:', '"<i id=x>a</i>":'));
    await run(page);
    expect(await page.innerText('#outcome')).toContain('<i id=x>a</i>');
    expect(await page.locator('#x').count()).toBe(0);
  });
});
