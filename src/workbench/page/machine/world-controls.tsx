// What a person can do to a twin's machine: inputs, load, switches, supply and faults.
import type { JSX } from 'preact';
import { FAULTS, type Fault, type World } from '../../../twin/world.js';
import { attempt, Button } from '../parts/button.js';
import { NumberField } from '../parts/number-field.js';
import { Slider } from '../parts/slider.js';
import { useCell } from '../state/cell.js';
import { request } from '../state/connection.js';
import { live, profile } from '../state/module.js';

/** A little above the motor's holding torque. */
const LOAD_RANGE_NM = 8;
const FORCED = { auto: 'auto', 0: 'open', 1: 'closed' };

const FAULT_NAMES: Record<Fault, string> = {
  overtemperature: 'Overtemperature',
  overtemperatureWarning: 'Temperature warning',
  shortA: 'Short on coil A',
  shortB: 'Short on coil B',
  openLoadA: 'Coil A open',
  openLoadB: 'Coil B open',
  switchCableOff: 'Switch cable off',
};

const set = (change: Record<string, unknown>): Promise<unknown> => request('setWorld', { change });

const isPlain = (text: string): boolean => /^\s*[+-]?\d*\.?\d+\s*$/.test(text);
/** A plain number has the unit that the field is labelled with. */
const withUnit = (text: string, unit: string): string => (isPlain(text) ? `${text}${unit}` : text);

function useWorld(): World | undefined {
  // Compared as text, since each frame brings a new object.
  useCell(live, (now) => JSON.stringify(now?.twin?.world));
  return live.value?.twin?.world;
}

function ForcedSwitch({
  name,
  side,
  world,
}: {
  name: string;
  side: 'leftSwitch' | 'rightSwitch';
  world: World;
}): JSX.Element {
  return (
    <fieldset class="segments" aria-label={`${name} switch`}>
      <span>{name}</span>
      {(['auto', 0, 1] as const).map((level) => (
        <label key={level} title={level === 'auto' ? 'Follow the shaft' : `Force the switch ${FORCED[level]}`}>
          <input
            type="radio"
            name={side}
            checked={world[side] === level}
            onChange={() => attempt(() => set({ [side]: level }))}
          />
          {FORCED[level]}
        </label>
      ))}
    </fieldset>
  );
}

function Faults({ world }: { world: World }): JSX.Element {
  const { driverFaults, shutdown, supplyVolts, temperatureCelsius, stepRate } = world;
  const toggled = (fault: Fault): Fault[] =>
    FAULTS.filter((other) => driverFaults.includes(other) !== (other === fault));
  const active = driverFaults.length + (shutdown === 'low' ? 1 : 0);
  return (
    <details class="faults" onToggle={({ currentTarget }) => currentTarget.scrollIntoView({ block: 'nearest' })}>
      <summary>Faults, supply and step input {active > 0 && <span class="badge error">{active} set</span>}</summary>
      <div class="fault-grid">
        {FAULTS.map((fault) => (
          <label key={fault}>
            <input
              type="checkbox"
              checked={driverFaults.includes(fault)}
              onChange={() => attempt(() => set({ driverFaults: toggled(fault) }))}
            />
            {FAULT_NAMES[fault]}
          </label>
        ))}
        <label>
          <input
            type="checkbox"
            checked={shutdown === 'low'}
            onChange={() => attempt(() => set({ shutdown: shutdown === 'low' ? 'high' : 'low' }))}
          />
          Shutdown input low
        </label>
      </div>
      <div class="world-numbers">
        <span>Supply, V</span>
        <span>Temperature, °C</span>
        <span>Step pulses a second</span>
        <NumberField
          label="Supply"
          value={supplyVolts}
          min={0}
          max={60}
          step={0.1}
          commit={(volts) => set({ supply: withUnit(volts, 'V') })}
        />
        <NumberField
          label="Temperature"
          value={temperatureCelsius}
          min={-100}
          max={300}
          commit={(degrees) => set({ temperature: withUnit(degrees, 'C') })}
        />
        <NumberField
          label="Step rate"
          value={stepRate}
          min={-250_000}
          max={250_000}
          commit={(rate) => set({ stepRate: isPlain(rate) ? Number(rate) : rate })}
        />
      </div>
    </details>
  );
}

export function WorldControls(): JSX.Element | null {
  const world = useWorld();
  if (!world) return null;
  return (
    <div class="world">
      {(['in0', 'in1'] as const).map((input, index) => (
        <div key={input} class="slider-row">
          <span>IN_{index}</span>
          <Slider
            label={`IN_${index}`}
            value={world[input]}
            min={0}
            max={profile.analogueMax}
            commit={(level) => set({ [input]: level })}
          />
          <span class="figure">{world[input]}</span>
          <Button
            label="Toggle"
            name={`Toggle IN_${index}`}
            pressed={world[input] >= profile.digitalThreshold}
            action={() => set({ [input]: world[input] >= profile.digitalThreshold ? 'low' : 'high' })}
          />
        </div>
      ))}
      <div class="slider-row">
        <span>Load</span>
        <Slider
          label="Load torque"
          value={world.torqueNm}
          min={0}
          max={Math.max(LOAD_RANGE_NM, world.torqueNm)}
          step={0.05}
          commit={(torque) => set({ torque: `${torque}Nm` })}
        />
        <span class="figure">{world.torqueNm.toFixed(2)} Nm</span>
      </div>
      <div class="row spread">
        <ForcedSwitch name="Left" side="leftSwitch" world={world} />
        <ForcedSwitch name="Right" side="rightSwitch" world={world} />
      </div>
      <Faults world={world} />
    </div>
  );
}
