// Every parameter, with its value, unit and default.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { matchesParameter } from '../../../language/service/parameter-search.js';
import type { AxisProfile } from '../../../profile/axis-profile.js';
import { Bank, VARIABLES } from '../../../profile/global-parameters.js';
import type { ParameterSpec } from '../../../profile/parameter.js';
import { titleOf, whyNoSetting } from '../../../settings/read.js';
import { MAX_SETTINGS_BYTES } from '../../core/limits.js';
import { Button } from '../parts/button.js';
import { download } from '../parts/download.js';
import { NumberField } from '../parts/number-field.js';
import { bytesOf, pickFiles } from '../parts/pick-files.js';
import { Cell, useCell } from '../state/cell.js';
import { request } from '../state/connection.js';
import { profile, useAxis, useIsTwin } from '../state/module.js';
import { announce } from '../state/notices.js';
import { importSettings, keyOf, readAgain, useParameters, writeParameter } from '../state/parameters.js';
import { Physical } from './physical.js';

const GROUPS: Record<string, (axis: AxisProfile) => readonly ParameterSpec[]> = {
  'Axis and module': ({ parameters }) => [...parameters, ...profile.value.globalParameters],
  Axis: ({ parameters }) => parameters,
  Module: () => profile.value.globalParameters,
  Variables: () => VARIABLES,
};

const filter = new Cell({ words: '', group: 'Axis and module', changedOnly: false });

function narrow(change: Partial<typeof filter.value>): void {
  filter.value = { ...filter.value, ...change };
}

/** Where the motor is and what it does is not a setting, so it has no default to differ from. */
const defaultOf = (spec: ParameterSpec): number | undefined => (whyNoSetting(spec) ? undefined : spec.default);

const differs = (spec: ParameterSpec, value: number | null | undefined): boolean =>
  typeof value === 'number' && value !== (defaultOf(spec) ?? value);

async function pickSettings(): Promise<void> {
  const [file] = await pickFiles('.tmc,.inc,.txt');
  if (file) await importSettings(file.name, await bytesOf(file, MAX_SETTINGS_BYTES));
}

export function ParameterTools(): JSX.Element {
  const { words, group, changedOnly } = useCell(filter);
  return (
    <>
      <input
        class="search"
        aria-label="Search parameters"
        placeholder="Search"
        value={words}
        onInput={(event) => narrow({ words: event.currentTarget.value })}
      />
      <select
        aria-label="Group of parameters"
        value={group}
        onChange={(event) => narrow({ group: event.currentTarget.value })}
      >
        {Object.keys(GROUPS).map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <Button
        label="Changed"
        tip="Only those that differ from their default"
        kind="quiet"
        pressed={changedOnly}
        action={() => narrow({ changedOnly: !changedOnly })}
      />
      {!useIsTwin() && <Button label="Read" tip="Read them from the module again" kind="quiet" action={readAgain} />}
      <Button label="Import" kind="quiet" action={pickSettings} />
      <Button
        label="Export"
        kind="quiet"
        action={async () => download('settings.tmc', await request('exportSettings', {}))}
      />
    </>
  );
}

function Row({ spec, value }: { spec: ParameterSpec; value: number | null | undefined }): JSX.Element {
  const { number, bank, title, help, access, min, max } = spec;
  const changed = differs(spec, value);
  const known = value ?? undefined;
  const keep = (name: 'storeParameter' | 'restoreParameter', done: string) => async (): Promise<void> => {
    await request(name, { parameter: keyOf(spec) }).finally(readAgain);
    announce(`${done} the EEPROM: ${titleOf(spec)}`);
  };
  return (
    <tr class={changed ? 'changed' : ''}>
      <td class="faint">{bank === undefined ? `axis ${spec.axis ?? ''}`.trim() : `bank ${bank}`}</td>
      <td class="figure">{number}</td>
      <th scope="row" title={title}>
        {title}
        {changed && <span class="unseen"> (differs from its default)</span>}
      </th>
      <td class="figure">
        {access === 'R' ? (
          <span class="reading">{value ?? '–'}</span>
        ) : (
          <NumberField
            label={title}
            value={known}
            min={min}
            max={max}
            commit={(chosen) => writeParameter(spec, chosen)}
          />
        )}
      </td>
      <td>
        <Physical spec={spec} value={known} />
      </td>
      <td class="figure default" title={spec.defaultDocumented ? 'From the manual' : 'Assumed'}>
        {defaultOf(spec)}
      </td>
      <td class="actions">
        {access === 'RWE' && bank === Bank.settings && <span class="faint">when written</span>}
        {access === 'RWE' && bank !== Bank.settings && !whyNoSetting(spec) && (
          <>
            <Button label="Store" name={`Store ${title}`} kind="quiet" action={keep('storeParameter', 'Stored in')} />
            <Button
              label="Restore"
              name={`Restore ${title}`}
              kind="quiet"
              action={keep('restoreParameter', 'Restored from')}
            />
          </>
        )}
      </td>
      <td class="faint" title={help}>
        {help}
      </td>
    </tr>
  );
}

export function ParametersPanel(): JSX.Element {
  const { words, group, changedOnly } = useCell(filter);
  const axis = useAxis();
  const found = useMemo(
    () => (GROUPS[group]?.(axis) ?? []).filter((spec) => matchesParameter(spec, words.trim())),
    [group, words, axis],
  );
  const values = useParameters(found);
  const shown = found.filter((spec) => !changedOnly || differs(spec, values.get(spec)));
  return (
    <div class="scrolls">
      <table class="parameters" aria-label="Parameters">
        <thead>
          <tr>
            <th>Kind</th>
            <th class="figure">No.</th>
            <th>Name</th>
            <th class="figure">Value</th>
            <th>Physical</th>
            <th class="figure">Default</th>
            <th>EEPROM</th>
            <th>Meaning</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((spec) => (
            <Row key={`${spec.name} ${spec.bank} ${spec.axis}`} spec={spec} value={values.get(spec)} />
          ))}
        </tbody>
      </table>
      {shown.length === 0 && <p class="hint">No parameter matches.</p>}
    </div>
  );
}
