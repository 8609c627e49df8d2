import type { AddressInfo } from "node:net";
import { basename, resolve } from "node:path";
import { QueryError } from "../../shared.js";
import { PLAYGROUND } from "../locations.js";
import { stdout, tell, writeText } from "../output/screen.js";
import { fileOptionsOf, type Settings } from "../settings.js";
import { listFiles, type ServedFile } from "./files.js";
import { listen } from "./server.js";

/** Serves the page, and the files of `--data` for it to read. The queries run in the browser. */
export async function playground(language: string | undefined, settings: Settings): Promise<void> {
  const { data, flags, port = 0 } = settings;
  if (data !== undefined && /^\w\w+:\/\//.test(data)) {
    throw new QueryError("usage", "the playground opens files and folders", { hint: "for a server, use querent repl" });
  }
  // A model that lies apart from its objects is one more file to the page.
  const locations = [data, flags.model].filter((location) => typeof location === "string");
  const files = (await Promise.all(locations.map(listFiles))).flat();
  if (data !== undefined && files.length === 0) throw new QueryError("data", `${data} holds no files`);
  const local = {
    language,
    title: data && basename(resolve(data)),
    files: files.map(({ name, size }) => ({ name, size })),
    options: fileOptionsOf(settings),
  };
  const routes = new Map<string, ServedFile | string>();
  for (const file of await listFiles(PLAYGROUND)) routes.set(`/${file.name}`, file);
  for (const file of files) routes.set(`/data/${file.name}`, file);
  routes.set("/local.json", JSON.stringify(local, withoutInfinity));
  const server = await listen(routes, port);
  await writeText(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, stdout);
  tell("Open that address in a browser. Ctrl-C stops the playground.");
}

/** JSON would turn a lifted limit into null. */
function withoutInfinity(_key: string, value: unknown): unknown {
  return value === Number.POSITIVE_INFINITY ? Number.MAX_SAFE_INTEGER : value;
}
