// The scope's recording as a table, and what it shows as a picture.
import { Part } from '../../../recording/scope-rows.js';
import { csvRow } from '../../../text/csv.js';
import { download } from '../parts/download.js';
import { scopeRows } from '../state/module.js';
import { themeColour } from '../state/theme.js';

export function exportCsv(): void {
  const names = scopeRows.signals.flatMap((signal) =>
    Object.keys(Part).map((part) => (part === 'last' ? signal : `${signal}.${part}`)),
  );
  const rows = Array.from({ length: scopeRows.length }, (_, row) =>
    Array.from({ length: scopeRows.width }, (_, column) => {
      const value = scopeRows.at(row, column);
      if (column === 0) return value / 1e6;
      return Number.isNaN(value) ? '' : value;
    }),
  );
  download('scope.csv', `${[['time', ...names], ...rows].map(csvRow).join('\n')}\n`);
}

/** Puts the plots, their legends and the cursors on one canvas, each where it is on the screen. */
export function exportPicture(): void {
  const lanes = document.querySelector('.lanes');
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d');
  if (!lanes || !context) return;
  const area = lanes.getBoundingClientRect();
  const boxOf = (element: Element): [x: number, y: number, width: number, height: number] => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return [left - area.left, top - area.top, width, height];
  };
  [canvas.width, canvas.height] = [area.width * devicePixelRatio, area.height * devicePixelRatio];
  context.scale(devicePixelRatio, devicePixelRatio);
  context.fillStyle = themeColour('surface');
  context.fillRect(0, 0, area.width, area.height);
  for (const plot of lanes.querySelectorAll('canvas')) context.drawImage(plot, ...boxOf(plot));
  context.textBaseline = 'middle';
  for (const text of lanes.querySelectorAll('dt, dd')) {
    const [[x, y, width, height], { fontSize, fontFamily, color }] = [boxOf(text), getComputedStyle(text)];
    [context.font, context.fillStyle] = [`${fontSize} ${fontFamily}`, color];
    context.fillText(text.textContent, x, y + height / 2, width);
  }
  context.fillStyle = themeColour('accent');
  for (const [x, , width] of [...lanes.querySelectorAll('.cursor')].map(boxOf))
    context.fillRect(x + width / 2, 0, 1, area.height);
  canvas.toBlob((picture) => picture && download('scope.png', picture));
}
