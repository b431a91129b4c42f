// The module: what it is, and its program memory and firmware.
import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { isKnown } from '../../../profile/modules.js';
import { toBase64 } from '../../core/base64.js';
import { COMMANDS } from '../commands.js';
import { addFile } from '../files/file-actions.js';
import { attempt, Button } from '../parts/button.js';
import { bytesOf, pickFiles } from '../parts/pick-files.js';
import { mainPath } from '../state/analysis.js';
import { useCell } from '../state/cell.js';
import { request, setup } from '../state/connection.js';
import { documents, lookAtFolder } from '../state/documents.js';
import { activity, live, profile, withConsent } from '../state/module.js';
import { announce, ask } from '../state/notices.js';
import { useParameters, writeParameter } from '../state/parameters.js';
import { compare, difference, memoryText } from '../state/running.js';
import { open } from '../state/tabs.js';
import { connect, disconnect } from './connect.js';

/** As base64 it must fit into one message. */
const MAX_FIRMWARE_BYTES = 8 * 2 ** 20;

async function readBack(): Promise<void> {
  const text = await request('readBack', {});
  if (text === '') return announce('The module has no program.');
  const path = await addFile('read-back.tmc', new TextEncoder().encode(text));
  await open(path);
  announce(`Saved the module's program as ${path}`);
}

async function updateFirmware(): Promise<void> {
  const [file] = await pickFiles('.hex');
  if (!file) return;
  const [name, base64] = [file.name, toBase64(await bytesOf(file, MAX_FIRMWARE_BYTES))];
  const result = await withConsent(`Update the firmware with ${name}?`, 'Update', (confirmed) =>
    request('updateFirmware', { name, base64, confirmed }),
  ).finally(lookAtFolder);
  if (result)
    await ask({ title: 'The firmware is updated', text: result.summary, details: result.details, choices: [] });
}

function Facts(): JSX.Element {
  const [target, module] = [useCell(setup, (now) => now?.target), useCell(profile)];
  const rows = JSON.parse(
    useCell(live, (now) => {
      const { version, supplyVolts, temperatureCelsius } = { version: undefined, ...now?.twin?.world, ...now?.facts };
      const endpoints = target?.kind === 'twin' ? target.endpoints.map(({ address }) => address).join(', ') : '';
      return JSON.stringify({
        Module: now?.twin || (now?.facts && isKnown(module)) ? module.name : 'unknown',
        Firmware: version,
        Port: target?.kind === 'real' ? target.port : endpoints || undefined,
        'Baud rate': target?.kind === 'real' ? target.baudRate : undefined,
        'Module address': now?.address,
        Supply: supplyVolts === undefined ? undefined : `${supplyVolts.toFixed(1)} V`,
        Temperature: temperatureCelsius === undefined ? undefined : `${temperatureCelsius} °C`,
      });
    }),
  ) as Record<string, string>;
  return (
    <div class="facts">
      <h3>{target?.kind === 'real' ? 'The real module' : 'The virtual module'}</h3>
      <dl class="values">
        {Object.entries(rows).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class="clipped">{value}</dd>
          </div>
        ))}
      </dl>
      <p class="hint">
        {target?.kind === 'real' ? (
          <Button label="Disconnect" action={disconnect} />
        ) : (
          <Button label="Connect to a real module…" action={connect} />
        )}
      </p>
    </div>
  );
}

function Action({ text, children }: { text: string; children: ComponentChildren }): JSX.Element {
  return (
    <li>
      {children}
      <span class="faint">{text}</span>
    </li>
  );
}

function Autostart(): JSX.Element {
  const spec = useCell(profile).parameter('autostart');
  const value = useParameters(useMemo(() => [spec], [spec])).get(spec);
  const change = async (): Promise<void> => {
    const text =
      'The stored program will then start each time that the module gets power, and the motor may move at once.';
    const asks = !value && setup.value?.target.kind === 'real';
    if (asks && !(await ask({ title: 'Switch autostart on?', text, choices: ['Switch it on'] }))) return;
    await writeParameter(spec, value ? 0 : 1);
  };
  // The box shows only what the module has said.
  const onClick = (event: Event): void => {
    event.preventDefault();
    attempt(change);
  };
  return (
    <label class="row">
      <input type="checkbox" checked={value === 1} disabled={typeof value !== 'number'} onClick={onClick} />
      Autostart
    </label>
  );
}

export function ModulePanel(): JSX.Element {
  const [main, isReal] = [useCell(mainPath), useCell(setup)?.target.kind === 'real'];
  const isBusy = useCell(activity, Boolean);
  const [canDownload, canStart] = [useCell(live, COMMANDS.download.enabled), useCell(live, COMMANDS.start.enabled)];
  useCell(documents);
  useCell(difference);
  const program = main ?? 'the open program';
  return (
    <div class="two-columns module scrolls">
      <Facts />
      <div>
        <p class="memory" role="status">
          {memoryText()}
        </p>
        <ul class="actions-list">
          <Action text={`Stores ${program} in the module. It does not start it.`}>
            <Button
              label="Download"
              name="Download the program"
              disabled={!canDownload}
              action={COMMANDS.download.action}
            />
          </Action>
          <Action text="Runs the stored program from its beginning.">
            <Button label="Start" name="Start the program" disabled={!canStart} action={COMMANDS.start.action} />
          </Action>
          <Action text="The stored program runs by itself when the power comes on.">
            <Autostart />
          </Action>
          <Action text={`Checks whether the module has ${program}, without disturbing it.`}>
            <Button label="Compare" disabled={isBusy || main === undefined} action={compare} />
          </Action>
          <Action text="Reads the stored program into a new file.">
            <Button label="Read back" disabled={isBusy} action={readBack} />
          </Action>
          {isReal && (
            <Action text="Takes the vendor's .hex file. It checks the file, and asks before it changes anything.">
              <Button label="Update firmware…" disabled={isBusy} action={updateFirmware} />
            </Action>
          )}
        </ul>
      </div>
    </div>
  );
}
