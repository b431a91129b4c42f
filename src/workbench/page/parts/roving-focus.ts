/** Moves the focus among the buttons of a group by two arrow keys, Home and End. Gives the one that now has it. */
export function moveFocus(event: KeyboardEvent, group: string, back: string, forth: string): HTMLElement | undefined {
  const from = event.currentTarget as HTMLButtonElement;
  const buttons = [...(from.closest(group)?.querySelectorAll('button') ?? [])];
  const at = buttons.indexOf(from);
  const to = { [back]: at - 1, [forth]: at + 1, Home: 0, End: -1 }[event.key];
  if (to === undefined) return undefined;
  event.preventDefault();
  const next = buttons.at(to % buttons.length);
  next?.focus();
  return next;
}
