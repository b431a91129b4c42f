// Which panel is in front, and how the window is divided.
import { Cell } from './cell.js';
import { rememberedCell } from './storage.js';

export type PanelName = 'Scope' | 'Tuning' | 'Direct mode' | 'Traffic' | 'Parameters' | 'Tests' | 'Problems';

export const panel = rememberedCell<PanelName>('panel', 'Scope');
/** The panel's share of the height, in percent. */
export const panelShare = rememberedCell('panelShare', 44);
export const panelMaximised = new Cell(false);
