/** Lets the person choose files of their computer. Gives none if they cancel. */
export function pickFiles(accept: string, multiple = false): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

export async function bytesOf(file: File, maxBytes: number): Promise<Uint8Array> {
  if (file.size > maxBytes) throw new Error(`${file.name} is above the limit of ${maxBytes >> 20} MiB.`);
  return new Uint8Array(await file.arrayBuffer());
}
