/** The query lives in the URL's fragment, which a browser sends to no server. */

export interface Draft {
  readonly query: string;
  /** JSON as it was typed, or nothing. */
  readonly params: string;
}

export function readAddress(): { readonly language: string | null; readonly draft: Draft | undefined } {
  const fields = new URLSearchParams(location.hash.slice(1));
  const query = fields.get("query");
  return {
    language: fields.get("language"),
    draft: query === null ? undefined : { query, params: fields.get("params") ?? "" },
  };
}

export function writeAddress(language: string, { query, params }: Draft): void {
  history.replaceState(null, "", `#${new URLSearchParams({ language, query, ...(params && { params }) })}`);
}
