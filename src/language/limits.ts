// How much source the assembler takes. Each is far above what a real program needs.

export const MAX_INCLUDE_DEPTH = 32;
/** With every include expanded. */
export const MAX_LINES = 250_000;
/** With every include expanded. */
export const MAX_CHARACTERS = 16 * 2 ** 20;
/** Parentheses, calls and signs inside one another. */
export const MAX_NESTING = 200;
/** Errors that are shown, and warnings likewise. The rest are counted. */
export const MAX_SHOWN = 100;
/** A longer program gets only the checks of single instructions. */
export const MAX_FLOW_INSTRUCTIONS = 8192;
