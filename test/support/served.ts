// A module for the commands to work on.
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { parseCommand } from '../../src/language/parse-command.js';
import { connect } from '../../src/node/connect.js';
import { folderWith, startServer, startTmcl, tmcl } from './cli.js';

/** A served twin. `run` starts `tmcl` on its serial line; `poke` and `read` go round by USB. */
export async function served({ rig = '{}', files = {}, flags = [], serial = '0' } = {}) {
  const cwd = folderWith({ 'rig.yaml': rig, ...files });
  const server = await startServer(['serve', '--serial', serial, '--usb', '0', '--rig', 'rig.yaml', ...flags], { cwd });
  const port = serial === '0' ? `tcp://${server.addressOf('serial')}` : join(cwd, serial);
  const usb = await connect(`tcp://${server.addressOf('usb')}`, { timeoutMs: 30_000 });
  onTestFinished(() => usb.close());
  const options = { cwd, env: { TMCL_PORT: port } };
  const poke = async (...texts) => {
    const answers = await Promise.all(texts.map((text) => usb.send(parseCommand(text))));
    return answers.map(({ value }) => value);
  };
  const run = (...args) => tmcl(args, options);
  const json = async (...args) => {
    const { stdout, stderr } = await run(...args, '--json');
    expect(stdout, stderr).not.toBe('');
    return JSON.parse(stdout);
  };
  return { cwd, port, server, usb, poke, run, json, options, start: (...args) => startTmcl(args, options) };
}
