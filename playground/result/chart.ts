/** A vector as a picture: a bar for each entry, a histogram of many numbers, or a count of each text. */
import { element, styled } from "../dom.js";
import type { Vector } from "./answer.js";
import { counted, extent, figure } from "./scale.js";
import { ofType } from "./sheet.js";

const MOST_BARS = 40;
const BINS = 20;

const percent = (share: number): string => `${100 * share}%`;
const captioned = (caption: string, ...parts: HTMLElement[]): HTMLElement =>
  element("figure", { tabindex: 0 }, [element("figcaption", {}, [caption]), ...parts]);

export function chart({ names, values, dtype, axis = "entry" }: Vector): HTMLElement {
  if (dtype === "String" || dtype === "Bool") return tally(Array.from(values, (value) => String(ofType(value, dtype))));
  const numbers = Array.from(values, Number);
  return numbers.length > MOST_BARS
    ? histogram(numbers)
    : captioned(`The value for each ${axis}`, bars(names, numbers));
}

function bars(names: readonly string[], values: readonly number[]): HTMLElement {
  const [least, greatest] = extent([0, ...values]);
  const share = (value: number): number => (Number.isFinite(value) ? value / (greatest - least || 1) : 0);
  const lines = values.flatMap((value, i) => {
    const size = {
      marginLeft: percent(Math.min(share(value), 0) - share(least)),
      width: percent(Math.abs(share(value))),
    };
    const bar = styled(element("i", { class: value < 0 ? "negative" : "" }), size);
    return [
      element("span", { title: names[i]! }, [names[i]!]),
      element("div", {}, [bar]),
      element("data", { value }, [figure(value)]),
    ];
  });
  return element("div", { class: "bars" }, lines);
}

function tally(texts: readonly string[]): HTMLElement {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  const top = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_BARS);
  const caption =
    top.length < counts.size
      ? `The ${MOST_BARS} commonest of ${counted(counts.size, "value")}`
      : "How often each value occurs";
  return captioned(
    caption,
    bars(
      top.map(([text]) => text || "(empty)"),
      top.map(([, count]) => count),
    ),
  );
}

function histogram(all: readonly number[]): HTMLElement {
  const values = all.filter(Number.isFinite);
  const [least, greatest] = extent(values);
  const step = Math.max(roundStep(greatest / BINS - least / BINS), values.every(Number.isInteger) ? 1 : 0);
  const first = Math.floor(least / step);
  const counts = new Array<number>(Math.floor(greatest / step) - first + 1).fill(0);
  for (const value of values) counts[Math.floor(value / step) - first]!++;
  const edge = (bin: number): string => figure((first + bin) * step);
  const tallest = Math.max(1, ...counts);
  const columns = counts.map((count, bin) => {
    const label = element("small", {}, [count > 0 && count < 10_000 ? String(count) : ""]);
    return styled(element("i", { title: `${edge(bin)} up to ${edge(bin + 1)}: ${count}` }, [label]), {
      height: percent(count / tallest),
    });
  });
  const ticks = Array.from({ length: counts.length + 1 }, (_, bin) => bin)
    .filter((bin) => bin % Math.ceil(counts.length / 6) === 0)
    .map((bin) => styled(element("span", {}, [edge(bin)]), { left: percent(bin / counts.length) }));
  const left = all.length > values.length ? `, and ${figure(all.length - values.length)} that are not finite` : "";
  const caption = `Histogram of ${counted(values.length, "value")} from ${figure(least)} to ${figure(greatest)}${left}`;
  return captioned(
    caption,
    element("div", { class: "histogram", role: "img", "aria-label": caption }, columns),
    element("div", { class: "ticks" }, ticks),
  );
}

/** The next of 1, 2, 5, 10, 20 and so on. */
function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power > 0 ? power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10) : 1;
}
