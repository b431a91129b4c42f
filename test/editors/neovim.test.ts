// `tmcl lsp` in a real Neovim, set up by the lines in the guide.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf } from '../../scripts/doc-blocks.js';
import { CLI, folderWith, ROOT, run } from '../support/cli.js';
import { needs } from '../support/needs.js';

/** Debian 12 has Neovim 0.7, which lacks two things that the guide uses. */
const FOR_OLD_NEOVIM = `
if not vim.lsp.start then
  vim.api.nvim_create_autocmd('BufRead', { nested = true, callback = function() vim.filetype.match(vim.fn.expand('<afile>')) end })
  local client
  vim.lsp.start = function(config)
    client = client or vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(0, client)
  end
end
`;

const program = (move, name, speed) =>
  [
    '// tmcl: rig a.rig.yaml',
    '#include lib/b.inc',
    `Größe:\tMVP REL, 0, ${move}`,
    `Süd:\tWAIT POS, 0, ${name}`,
    `\tROR 0, ${speed}`,
    '\tJA Größe',
    '',
  ].join('\r\n');

test('Neovim shows findings, makes a fix, and renames across an include', async (context) => {
  needs(context, 'neovim', spawnSync('nvim', ['--version']).status === 0);
  const cwd = folderWith({
    'Maß 1.tmc': program('5mm', 'Vorschub', 3000),
    'lib/b.inc': 'Vorschub = 500\n',
    'a.rig.yaml': 'lead: 5mm\n',
    'init.lua': FOR_OLD_NEOVIM + blocksOf('guides/editors.md', 'lua')[0],
    'bin/tmcl': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
  });
  chmodSync(join(cwd, 'bin/tmcl'), 0o755);
  const env = { PATH: join(cwd, 'bin') + delimiter + process.env.PATH, XDG_CACHE_HOME: cwd, XDG_STATE_HOME: cwd };
  const commands = ['luafile init.lua', `luafile ${join(ROOT, 'test/editors/neovim.lua')}`, 'qa!'];
  const { stdout, stderr } = await run(
    'nvim',
    ['--headless', '--clean', '-n', ...commands.flatMap((text) => ['-c', text])],
    { cwd, env },
  );
  // Neovim exits with 0 after an error in Lua.
  expect(stdout, stderr).not.toBe('');
  expect(JSON.parse(stdout)).toEqual({
    opened: ['5mm bad-number'],
    fixed: expect.arrayContaining(['3000 value-cut']),
    hover: expect.arrayContaining(['move by a distance from the actual position, 5 mm']),
    signature: expect.arrayContaining(['ROR motor, speed', 'The speed in internal units, 0 to 2047']),
    completion: ['ABS', 'REL', 'COORD'],
    outline: ['[Function] Größe', '[Function] Süd'],
    definition: 'b.inc Früh = 500',
  });
  expect(readFileSync(join(cwd, 'Maß 1.tmc'), 'utf8')).toBe(program('12800  // 5mm', 'Früh', 300));
});
