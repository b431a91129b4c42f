// The limits that both the server and the page need to know.

export const MAX_TRAFFIC_ENTRIES = 500;
export const MAX_SETTINGS_BYTES = 1024 * 1024;
/** Of one message from the page. A run carries every unsaved text. */
export const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;
