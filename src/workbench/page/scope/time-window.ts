// Which stretch of time the scope shows. It follows the present until it is held.
import { Cell } from '../state/cell.js';
import { targetKey } from '../state/connection.js';
import { live, scopeRows } from '../state/module.js';

/** At first the scope shows what passes in this long on the wall clock. */
const DEFAULT_WALL_US = 10e6;
const MIN_SPAN_US = 1000;
const MAX_SPAN_US = 1e12;

export const zoom = new Cell<{ spanUs?: number; heldAtUs?: number }>({});

targetKey.follow(() => {
  zoom.value = {};
});

export function timeWindow(): [fromUs: number, toUs: number] {
  const { spanUs = DEFAULT_WALL_US * (live.value?.twin?.speed || 1), heldAtUs } = zoom.value;
  // A young recording fills the window from the left.
  const toUs = heldAtUs ?? Math.max(live.value?.timeUs ?? 0, (scopeRows.length > 0 ? scopeRows.at(0, 0) : 0) + spanUs);
  return [toUs - spanUs, toUs];
}

export function showStretch(fromUs: number, toUs: number): void {
  zoom.value = { spanUs: Math.max(MIN_SPAN_US, toUs - fromUs), heldAtUs: toUs };
}

/** A held window keeps the point that lies `about` of the way across. */
export function zoomBy(factor: number, about = 0.5): void {
  const [fromUs, toUs] = timeWindow();
  const spanUs = Math.min(MAX_SPAN_US, Math.max(MIN_SPAN_US, (toUs - fromUs) * factor));
  const heldAtUs = toUs + (spanUs - (toUs - fromUs)) * (1 - about);
  zoom.value = zoom.value.heldAtUs === undefined ? { spanUs } : { spanUs, heldAtUs };
}

export function panBy(share: number): void {
  const [fromUs, toUs] = timeWindow();
  showStretch(fromUs + share * (toUs - fromUs), toUs + share * (toUs - fromUs));
}
