// How a command ends. An InputError ends it as a wrong call.

export const Exit = { fine: 0, no: 1, wrongCall: 2, interrupted: 130 } as const;

/** The call was right and the answer is no: source errors, a failed test, an error status, no reply. */
export class Failure extends Error {}
