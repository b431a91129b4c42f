// From lines of the source to addresses of the program.

export interface Place {
  file: string;
  line: number;
}

/** `places` are by address. A breakpoint on a line with no instruction stops at the next one in its file. */
export function addressesOf(places: readonly (Place | null)[], breakpoints: readonly Place[]): Set<number> {
  const addresses = breakpoints.flatMap(({ file, line }) => {
    const next = Math.min(
      ...places.map((place) => (place?.file === file && place.line >= line ? place.line : Infinity)),
    );
    // A file that is included twice has its lines at two addresses.
    return places.flatMap((place, address) => (place?.file === file && place.line === next ? address : []));
  });
  return new Set(addresses);
}
