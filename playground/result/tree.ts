/** Nested JSON as a tree. A branch is drawn when it is first opened, and a long one a page at a time. */
import type { Json, JsonObject } from "querent";
import { element } from "../dom.js";
import { coloured } from "../listing.js";
import { isNested } from "./sheet.js";

type Branch = JsonObject | readonly Json[];

const PAGE = 100;
/** Branches start open, from the top, until about this many lines are shown. */
const OPEN_LINES = 60;
const PREVIEW = 120;

export function tree(value: Json): HTMLElement {
  const root = element("div", { class: "tree", tabindex: 0 });
  if (isNested(value)) fill(root, value, 0, { lines: OPEN_LINES });
  else root.append(leaf(value));
  return root;
}

function fill(host: HTMLElement, branch: Branch, start: number, room: { lines: number }): void {
  const keys = Object.keys(branch);
  for (const key of keys.slice(start, start + PAGE)) {
    const label = element("span", { class: Array.isArray(branch) ? "index" : "key" }, [`${key}: `]);
    host.append(node(label, (branch as JsonObject)[key]!, room));
  }
  const left = keys.length - start - PAGE;
  if (left <= 0) return;
  const more = host.appendChild(
    element("button", { type: "button" }, [`Show more (${left.toLocaleString("en")} left)`]),
  );
  more.addEventListener("click", () => {
    fill(host, branch, start + PAGE, { lines: 0 });
    more.nextElementSibling?.querySelector("summary")?.focus();
    more.remove();
  });
}

function node(label: HTMLElement, value: Json, room: { lines: number }): HTMLElement {
  room.lines--;
  const size = isNested(value) ? Object.keys(value).length : 0;
  if (!isNested(value) || size === 0) return element("p", {}, [label, leaf(value)]);
  const count = element("span", { class: "size" }, [Array.isArray(value) ? `[${size}] ` : ""]);
  const summary = element("summary", {}, [label, count, element("span", { class: "preview" }, [preview(value)])]);
  const children = element("div");
  const details = element("details", {}, [summary, children]);
  details.open = room.lines > 0;
  if (details.open) fill(children, value, 0, room);
  else details.addEventListener("toggle", () => fill(children, value, 0, { lines: OPEN_LINES / 4 }), { once: true });
  return details;
}

function leaf(value: Json): HTMLElement {
  const kind = typeof value === "string" ? "string" : typeof value === "number" ? "number" : "keyword";
  return coloured(isNested(value) ? "punctuation" : kind, JSON.stringify(value));
}

function preview(branch: Branch): string {
  const brief = (value: Json): string =>
    Array.isArray(value) ? "[…]" : isNested(value) ? "{…}" : JSON.stringify(value);
  const parts = Array.isArray(branch)
    ? branch.slice(0, 20).map(brief)
    : Object.entries(branch)
        .slice(0, 20)
        .map(([key, value]) => `${key}: ${brief(value)}`);
  const text = parts.join(", ");
  return text.length > PREVIEW || (Array.isArray(branch) && branch.length > 20) ? `${text.slice(0, PREVIEW)}…` : text;
}
