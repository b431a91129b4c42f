// What the page owes everybody: a small size, no barriers, and users' text shown as text.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli.js';
import { eventually, openPage, startWorkbench } from './browser.js';

test('the page is under 400 kB gzipped', () => {
  const files = readdirSync(join(ROOT, 'dist/ide'), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  expect(files.some(({ name }) => name.endsWith('.js'))).toBe(true);
  const sizes = files.map(({ parentPath, name }) => gzipSync(readFileSync(join(parentPath, name))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(400_000);
});

test.for(['light', 'dark'])(
  'one click moves the machine, and no view has a serious axe-core finding: %s',
  { timeout: 180_000 },
  async (colorScheme, context) => {
    const server = await startWorkbench(join(ROOT, 'examples'));
    const { page, button, editor, panel, reading, send, state } = await openPage(context, server.url, { colorScheme });
    await page.evaluate(axe.source);
    const expectNoFinding = async (part) => {
      const { violations } = await page.evaluate(
        (part) => globalThis.axe.run(part, { resultTypes: ['violations'] }),
        part,
      );
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(
        serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
      ).toEqual([]);
    };
    await editor.getByText('Shuttles a slide').waitFor();
    await button('Run').click();
    await eventually(() => reading('Shaft')).toBeGreaterThan(1);
    await button('Pause').click();
    await state('paused');
    await page.getByText('Faults, supply and step input').click();
    await expectNoFinding('html');
    expect(
      await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
    ).toEqual([1280, 720]);

    await send('ROR 0, 5000');
    await page.locator('.exchanges .good').waitFor();
    await panel('Tests');
    await button('Run first-move.test.yaml').click();
    await page.getByText('0 failed').waitFor();
    await panel('Parameters');
    await page.getByRole('textbox', { name: 'Search parameters' }).fill('speed');
    for (const name of ['Parameters', 'Tuning', 'Direct mode', 'Traffic', 'Tests', 'Problems']) {
      await panel(name);
      await expectNoFinding('.panel-area');
    }
    await button('New file').click();
    await expectNoFinding('.dialog');
  },
);

test('file names and source text stay text', async (context) => {
  const markup = '<img src=x onerror=alert(1)>';
  const server = await startWorkbench(folderWith({ [`${markup}.tmc`]: `// ${markup}\n#include ${markup}\n` }));
  const { page, panel, line } = await openPage(context, server.url);
  await page.getByRole('navigation').getByText(`${markup}.tmc`).waitFor();
  await line(`// ${markup}`).waitFor();
  await panel('Problems');
  await page.getByRole('tabpanel').getByText(`${markup}.tmc:2`).waitFor();
  await page.locator('.cm-lintRange-error').first().hover();
  await page.locator('.cm-diagnostic').waitFor();
  expect(await page.locator('main img:not(.cm-widgetBuffer)').count()).toBe(0);
});
