import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { readEndpoint } from "../http/endpoint.js";
import { httpTree } from "./bytes/http.js";
import type { Context } from "./options.js";
import type { Place } from "./place.js";

/** A store on a server. Its suffix alone tells a file from a folder. */
export function remotePlace(location: string | URL, context: Context): Place {
  // Refuses a bad address without repeating it.
  readEndpoint({ url: location }, "");
  const url = new URL(location, globalThis.location?.href);
  url.pathname = url.pathname.replace(/\/+$/, "");
  const tree = httpTree(url, context);
  const isFile = /\.(zip|h5ad|h5dfs?)$/i.test(url.pathname);
  return {
    id: tree.name,
    content: isFile ? { file: tree.file(""), hdf5: undefined } : { tree },
    group: (isFile && groupOf(url)) || undefined,
    async base(path) {
      const base = URL.canParse(path, url.href) ? new URL(path, url) : undefined;
      if (base?.origin !== url.origin) {
        throw new QueryError(
          "forbidden",
          `the base_daf_repository of ${tree.name}, ${quoted(path)}, is not on its server`,
        );
      }
      base.search ||= url.search;
      return remotePlace(base, context);
    },
  };
}

function groupOf({ hash }: URL): string {
  const group = hash.replace(/^#\/?|\/$/g, "");
  try {
    return decodeURIComponent(group);
  } catch {
    return group;
  }
}
