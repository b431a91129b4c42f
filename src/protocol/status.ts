// The status byte of a reply.

export const Status = {
  badChecksum: 1,
  unknownInstruction: 2,
  badType: 3,
  badValue: 4,
  eepromLocked: 5,
  notAvailable: 6,
  writeFailed: 7,
  writeProtected: 8,
  memoryFull: 9,
  ok: 100,
  stored: 101,
  targetReached: 128,
} as const;

export const STATUS_TEXT: Readonly<Record<number, string>> = {
  [Status.badChecksum]: 'bad checksum',
  [Status.unknownInstruction]: 'unknown instruction',
  [Status.badType]: 'bad type',
  [Status.badValue]: 'bad value',
  [Status.eepromLocked]: 'EEPROM locked',
  [Status.notAvailable]: 'not available',
  [Status.writeFailed]: 'EEPROM write failed',
  [Status.writeProtected]: 'program memory write-protected',
  [Status.memoryFull]: 'program memory full',
  [Status.ok]: 'ok',
  [Status.stored]: 'stored in program memory',
  [Status.targetReached]: 'target reached',
};

export function statusText(status: number): string {
  return STATUS_TEXT[status] ?? 'unknown status';
}

export function isErrorStatus(status: number): boolean {
  return status < Status.ok;
}
