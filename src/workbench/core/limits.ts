// The limits that both the core and the page need to know.

export const MAX_TRAFFIC_ENTRIES = 500;
export const MAX_SETTINGS_BYTES = 1024 * 1024;
/** Of one message from the page. A run carries every unsaved text. */
export const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;
/** Of the files that are listed, and of the folders that are searched. */
export const MAX_LISTED = 2000;
/** Signals that a person adds to the scope. */
export const MAX_EXTRA_SIGNALS = 8;
