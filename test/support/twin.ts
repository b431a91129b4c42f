// A twin that is driven in TMCL, for tests written in the module's own language.
import { expect } from 'vitest';
import { assemble } from '../../src/language/assemble.js';
import { parseCommand } from '../../src/language/parse-command.js';
import { Twin } from '../../src/twin/twin.js';

export function testTwin(rig = {}, options = {}) {
  const twin = new Twin({ rig, ...options });
  const send = (text, origin) => twin.execute(parseCommand(text), origin);
  /** Sends commands, separated by semicolons, that must succeed. Gives the last value. */
  const ok = (commands) => {
    const answers = commands.split(';').map((text) => send(text));
    expect(answers.map((answer) => answer.status)).toEqual(answers.map(() => 100));
    return answers.at(-1).value;
  };
  const load = (source) => twin.load(assemble(source.replaceAll(';', '\n'), { module: 'none' }));
  const start = (source) => {
    load(source);
    twin.start();
  };
  /** Gives the seconds that it took to come to rest; throws at the cap. */
  const settle = (maxSeconds = 600) => {
    const fromUs = twin.nowUs;
    if (!twin.runToRest(maxSeconds * 1e6)) throw new Error(`not at rest after ${maxSeconds} s`);
    return (twin.nowUs - fromUs) / 1e6;
  };
  return {
    twin,
    send,
    ok,
    load,
    start,
    settle,
    status: (text) => send(text).status,
    read: (signal) => twin.read(signal),
    ms: (count) => twin.advance(Math.round(count * 1000)),
    codes: () => twin.diagnostics.map(({ code }) => code),
    run: (source) => {
      start(source);
      settle();
      return twin.signals();
    },
  };
}
