// Everything that the twin of the TMCM-1180 does without its manual saying so. None of it has been checked on hardware.

export interface Assumption<Id extends string = SharedAssumptionId> {
  readonly id: Id;
  readonly topic: string;
  readonly text: string;
  /**
   * What it takes to see it on the wire: only `commands`, or also `motion`, `program` memory, or writes to the
   * `eeprom`. `unsafe` could lock the owner out or erase something; `machine` needs a known machine or an instrument.
   */
  readonly shownBy: 'commands' | 'motion' | 'program' | 'eeprom' | 'unsafe' | 'machine';
}

type Rows = Record<string, readonly [Assumption<string>['shownBy'], string]>;

// biome-ignore format: a table
const REPLIES = {
  'bad-checksum': ['commands', 'A bad checksum gets status 1, with instruction 0 and value 0.'],
  'frame-gap': ['commands', 'Silence discards a partial frame: 5 ms on a simulated line, 100 ms on a socket or pseudo-terminal.'],
  'echo-value': ['commands', 'A reply with no result, or with an error, carries the value of its command.'],
  'unknown-instruction': ['commands', 'Instructions 0, 16 to 18, 29, 40 to 63, 80, 140 and 141 get status 2, as does every other unassigned number.'],
  'bad-requests': ['commands', 'An unknown or read-only parameter gets status 3. A motor other than 0 gets status 4, which is checked first.'],
  'program-only': ['commands', 'COMP, JC, JA, CSUB, RSUB, WAIT, STOP, CLE and RETI get status 6 as direct commands.'],
  'user-functions': ['motion', 'UF0 to UF7 get status 6 unless a function is installed.'],
  'version': ['commands', 'The version is the text `1180V442`, or the number 0x049C042A.'],
  'application-status': ['commands', 'Command 135 gives state << 24 | waiting << 16 | address. The address is the next one of the download for type 0, and the program counter for type 1. During a download the state is 4.'],
  'control-edges': ['commands', 'A control command with an address outside 0 to 2047 gets status 4, and one with an unknown type status 3. Command 138 takes any type.'],
  'cell-layout': ['commands', 'The reply to command 134 is the host address, the seven bytes of the cell and a checksum. An empty cell is all zeros.'],
  'usb-address': ['machine', 'USB ignores the address byte.'],
  'can-frames': ['machine', 'A CAN reply has the length and identifier format of its command, and the low byte of the CAN ID as its address.'],
  'shared-lines': ['machine', 'Modules that share an address all act, and reply in turn. Modules do not hear one another\'s replies, and one with another CAN bit rate still answers, with a warning.'],
  'address-change': ['unsafe', 'A new address applies at once, to the reply of its own command too. Bit rates apply after a restart.'],
  'group-address': ['eeprom', 'Global parameter 87 is a group address, on which every member executes and none replies.'],
  'ascii-details': ['unsafe', 'Command 139 is answered in binary and BIN in ASCII. Case and line feeds are ignored, and omitted numbers are 0. An unknown word gets status 2, a bad keyword 3 and a bad number 4.'],
  'ascii-edges': ['unsafe', 'ASCII numbers are decimal, and a line above 128 characters gets status 2. A lower-case address letter stands for its capital unless a module has that address, and USB takes any letter. The target-reached message is `BA 128 1`.'],
  'restart': ['unsafe', 'Command 255 exists. A restart takes no time, where a real module needs seconds.'],
  'target-reached': ['motion', 'Command 138 takes value 0 or 1 and reports mask 1. Type 1 reports every MVP, and with value 0 it cancels. Any other type reports the move in progress, or else the next MVP. Each interface remembers its last request.'],
  'relative-reply': ['motion', 'The reply to MVP REL carries the new target, not the distance.'],
} as const satisfies Rows;

// biome-ignore format: a table
const PARAMETERS = {
  'factory-values': ['unsafe', 'Most factory values come from related modules. The parameter reference marks the documented ones.'],
  'later-parameters': ['commands', 'The parameters that are known only from later firmware, or only from related modules, exist.'],
  'register-width': ['commands', 'A value is cut to the fewest bits that hold its range, and gets status 100. One that fits but is out of range is kept, and acts as the nearest valid one.'],
  'current-scale-write': ['commands', 'A write to the actual current scale gets status 100 and has no effect.'],
  'variables': ['commands', 'There are 256 user variables. STGP and RSGP above 55 get status 3.'],
  'banks': ['commands', 'Bank 1 gets status 3, and a bank above 3 status 4. Bank 3 is not stored.'],
  'not-storable': ['eeprom', 'STAP and RSAP of a parameter that is not stored get status 3. The boost current (200) is stored.'],
  'ports': ['commands', 'GIO also reads the shutdown input, the supply and the temperature. An unknown port gets status 3, and an unknown bank status 4.'],
  'output-values': ['program', 'SIO treats any value but 0 as high, and -1 as the accumulator.'],
  'input-threshold': ['machine', 'An input reads as 1 from 512 of 1023 up. IN_0 is bit 0 of the bit vector.'],
  'eeprom-lock': ['eeprom', 'The lock also refuses STGP and writes to stored settings, with status 5. A value other than 1234 or 4321 gets status 4. Coordinates and the program ignore it.'],
  'factory-reset': ['unsafe', 'A factory reset, by command 137 or the magic value, also clears the stored variables and coordinates. It keeps the program, unless that was read-protected.'],
  'code-protection': ['unsafe', 'A protected read gets status 6 and a protected write status 8.'],
  'heartbeat': ['unsafe', 'A heartbeat counts from power-up or the last command, USB counting as serial. When it runs out the motor ramps down, once, and a search is aborted.'],
  'endurance': ['machine', 'An EEPROM cell survives 100,000 writes. The twin counts and warns, and never fails.'],
} as const satisfies Rows;

// biome-ignore format: a table
const INTERPRETER = {
  'arithmetic': ['commands', 'Arithmetic is signed 32 bits and wraps. Division truncates towards zero, the remainder has the sign of the accumulator, and division by 0 changes nothing.'],
  'direct-registers': ['commands', 'CALC, CALCX, AAP, AGP, ACO, EI, DI and VECT work as direct commands.'],
  'interrupt-numbers': ['commands', 'The interrupts are those of other one-axis modules; other numbers get status 3.'],
  'instruction-time': ['program', 'Every instruction takes 100 µs, unless the rig says otherwise.'],
  'zero-flag': ['program', 'The zero flag mirrors the last value written to the accumulator. COMP is signed, and leaves it alone.'],
  'error-flags': ['program', 'JC does not clear an error flag. EAL and EPO are never set.'],
  'failing-instruction': ['program', 'An instruction that fails is skipped, and leaves the accumulator alone.'],
  'program-end': ['program', 'STOP leaves the program counter on the next cell, where command 129 with type 0 goes on. An empty cell, or a jump outside the memory, stops the program too.'],
  'wait-counts': ['program', 'WAIT with -1 takes its count from the accumulator. Any other negative count is 0.'],
  'interrupt-details': ['program', 'Each enabled source latches one event, also during a handler. RETI goes back into a WAIT with its original deadline, and is skipped outside a handler. Timers start when their period is set.'],
  'reset-state': ['program', 'After command 131 the state reads 3, and vectors, enables and pending interrupts are gone.'],
  'run-from-address': ['program', 'A start at an address empties the call stack and leaves a handler. A WAIT that was stopped starts afresh.'],
  'download': ['program', 'Command 132 stops the program. Cells are stored unchecked, and one past the last gets status 9.'],
} as const satisfies Rows;

// biome-ignore format: a table
const MOTION = {
  'position-width': ['motion', 'Positions have 32 bits and wrap, although the TMC428 counts 24.'],
  'ramp-law': ['motion', 'Ramps are ideal trapezoids, with an exponential approach in soft mode. Real firmware brakes about 1% more gently. A motor that cannot stop in time overshoots and comes back.'],
  'speed-wrap': ['motion', 'A speed beyond 2047 wraps in its 12-bit register, and can reverse the motor.'],
  'motor-stop': ['motion', 'MST ramps down and leaves the target position alone. Stopping the program does not stop the motor.'],
  'position-write': ['motion', 'Writing the actual position leaves the target and the encoder alone, so in position mode the motor drives back.'],
  'target-speed': ['motion', 'Outside velocity mode the ramp generator overwrites the target speed, so a value written there is lost.'],
  'search-status': ['motion', 'RFS STATUS is 0 when idle or aborted, and from 1 to 7 during a search. An abort ramps down and keeps the old positions.'],
  'minimum-speed': ['machine', 'With a minimum speed of 0, position mode still arrives, and soft mode stops short once it wants a speed below 1.'],
  'acceleration-window': ['machine', 'An acceleration outside the valid window draws a warning, but the twin does not oscillate.'],
  'wait-position': ['machine', 'WAIT POS ends if position and target are equal as it begins, or when the motor rests on the target. It does not see the motor fly through.'],
  'switch-stop': ['machine', 'A switch stop keeps the mode and the target, and the motor goes on when the switch opens. Switches read as open unless the rig closes them.'],
  'search-details': ['machine', 'A search ramps at the normal acceleration, suspends the limit stops, runs for ever without its switch, and zeroes the encoder. The end switch distance is measured from the zero point. A deviation ends it. Other motion commands and a stall do not.'],
} as const satisfies Rows;

// biome-ignore format: a table
const MACHINE = {
  'encoder-counts': ['motion', 'Each of the 256 steps of the built-in encoder is worth 4 counts. Only the lowest three bits of the prescaler are flags.'],
  'deviation-stop': ['motion', 'A deviation, at rest too, stops the motor dead, selects velocity mode, and sets EDV and bit 1 of parameter 207. Reading 207 clears it, and so do ROR, ROL, MST, MVP and RFS START. No motion starts until position and encoder agree again. Step/dir mode has no such check.'],
  'current-levels': ['machine', 'The current is 5.5 A x (level + 1) / 32, and changes at once when a move starts. The boost current replaces the run current while ramping. The freewheeling delay counts 10 ms.'],
  'torque': ['machine', 'The available torque is min(7 Nm x current / 5.5 A, 36 x volts / rpm). Below 18 V, or with an open coil, there is none. This is a model, not a measurement.'],
  'stall': ['machine', 'An overloaded shaft stops at once. It follows again below 60 rpm if the load allows, or when the steps lead away from a hard stop, having slipped by a multiple of four full steps. A dead stop, or a jump in the step rate, loses no steps.'],
  'stall-guard': ['machine', 'The stallGuard2 reading is 600 x (1 - needed / available torque) + 10 x threshold, and 0 when stalled or standing. The filter makes readings rarer, not smoother. The stall interrupt comes with a stop on stall. This is a model, not a measurement.'],
  'cool-step': ['machine', 'coolStep starts each move at the run current, and its floor is the level halved or quartered, rounded down.'],
  'driver-flags': ['machine', 'The driver warns at 100 °C, shuts down at 150 °C and recovers as soon as a fault is gone. Standstill is flagged after 65.5 ms at rest.'],
  'shutdown': ['machine', 'While the shutdown input is active the power stage is off, any motion is stopped dead, and ESD is set. Left open, the input is high.'],
  'step-dir': ['machine', 'In step/dir mode the pulses turn the shaft and the encoder, not the step counter. Its five modes are those recalled for this family, with the shutdown pin as their enable input.'],
} as const satisfies Rows;

// biome-ignore format: a table
const BOOT_LOADER = {
  'boot-loader-version': ['unsafe', 'The module has the boot loader of boards from 2014 on. Its version is `1180B100`.'],
  'boot-loader': ['unsafe', 'The loader has the commands that the reference lists. It listens on every interface, only at address 1, and replies to host address 2 or on CAN ID 2. It checks the seal, but not for which module a firmware is. The seal is in the last two words of the flash, whether command 208 or 202 has put it there.'],
  'boot-loader-entry': ['unsafe', 'Command 242 gets no reply. It ends the program and the motion at once, and switches the power stage off. With a wrong key it gets status 100, and nothing happens. The loader is ready at once, and USB stays connected.'],
  'flash-layout': ['unsafe', 'The firmware starts at 0x104000, in a flash of 256 KiB with pages of 256 bytes.'],
  'boot-loader-edges': ['unsafe', 'In the loader, other instructions get status 2, a bad type 3, and a word or an address out of range 4. Command 202 replaces the page and empties the buffer. Command 205 is answered, and with no seal the loader goes on. An update keeps the settings and the program.'],
} as const satisfies Rows;

const TOPICS = {
  'Frames and replies': REPLIES,
  'Parameters and the EEPROM': PARAMETERS,
  'The interpreter': INTERPRETER,
  Motion: MOTION,
  'The driver and the machine': MACHINE,
  'The boot loader': BOOT_LOADER,
};

export type SharedAssumptionId = { [Topic in keyof typeof TOPICS]: keyof (typeof TOPICS)[Topic] }[keyof typeof TOPICS];

export const ASSUMPTIONS: readonly Assumption[] = Object.entries<Rows>(TOPICS).flatMap(([topic, rows]) =>
  Object.entries(rows).map(([id, [shownBy, text]]) => ({ id: id as SharedAssumptionId, topic, text, shownBy })),
);
