import { byId } from "./dom.js";

export type Chosen = (readonly [path: string, file: File])[];

/** Hands over the files that the user picks in a dialog, or drops anywhere on the page. */
export function onFiles(take: (chosen: Chosen) => void): void {
  const offer = (chosen: Chosen): void => void (chosen.length > 0 && take(chosen));
  for (const id of ["files", "folder"]) {
    const input = byId<HTMLInputElement>(id);
    byId(`open-${id}`).addEventListener("click", () => input.click());
    input.addEventListener("change", () => {
      offer(Array.from(input.files ?? [], (file) => [file.webkitRelativePath || file.name, file]));
      input.value = "";
    });
  }

  const veil = byId("drop");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  veil.addEventListener("dragleave", ({ relatedTarget }) => {
    veil.hidden = relatedTarget === null;
  });
  // Captured, or the editor would paste in a file that lands on it.
  addEventListener(
    "drop",
    async (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      veil.hidden = true;
      offer((await Promise.all(Array.from(event.dataTransfer.items, filesOfItem))).flat());
    },
    { capture: true },
  );
}

async function filesOfItem(item: DataTransferItem): Promise<Chosen> {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  return entry?.isDirectory ? filesUnder(entry) : file ? [[file.name, file]] : [];
}

async function filesUnder(entry: FileSystemEntry): Promise<Chosen> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const parts: Chosen[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return parts.flat();
    parts.push(...(await Promise.all(batch.map(filesUnder))));
  }
}
