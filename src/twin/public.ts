// What the package exports of the twin.
export type { EepromImage, Signal, Signals, UserFunction, Watch } from './api.js';
export type { ReplyFaults } from './lines/faults.js';
export type { Rig } from './rig.js';
export { type Snapshot, Twin, type TwinOptions } from './twin.js';
export type { Fault, World } from './world.js';
