/** Fitting text into the columns of a terminal. */

export type Measure = (text: string) => number;

export const GAP = "  ";
export const CUT = "…";
/** No column is squeezed below this. Columns are left out instead. */
const NARROWEST = 10;

/** How to measure these texts. The tables of wide and combining characters are loaded only if they are needed. */
export async function measureFor(texts: readonly (readonly string[])[]): Promise<Measure> {
  const isPlain = (text: string): boolean => !/[^ -~\xae-\u02ff]/.test(text);
  if (texts.every((line) => line.every(isPlain))) return (text) => text.length;
  const { default: stringWidth } = await import("string-width");
  return (text) => (isPlain(text) ? text.length : stringWidth(text));
}

/** The widths of the first columns that fit in the room. The widest give way first, but `rigid` ones never do. */
export function fitColumns(wanted: readonly number[], rigid: readonly boolean[], room: number): number[] {
  const under = (cap: number, count: number): number[] =>
    wanted.slice(0, count).map((width, i) => (rigid[i] ? width : Math.min(width, cap)));
  const fits = (widths: readonly number[]): boolean => {
    const mark = widths.length < wanted.length ? GAP.length + CUT.length : 0;
    return widths.reduce((sum, width) => sum + width + GAP.length, mark - GAP.length) <= room;
  };
  if (fits(wanted)) return [...wanted];
  let count = Math.min(wanted.length, room);
  while (count > 1 && !fits(under(NARROWEST, count))) count--;
  let cap = room;
  while (cap > 1 && !fits(under(cap, count))) cap--;
  return under(cap, count);
}

/** The text, cut short with an ellipsis if it is wider than `width`. */
export function clip(text: string, width: number, measure: Measure): string {
  if (text.length * 2 <= width || (text.length <= width * 8 && measure(text) <= width)) return text;
  const characters = Array.from(text.slice(0, width * 8));
  let count = Math.min(characters.length, width - 1);
  while (count > 0 && measure(characters.slice(0, count).join("")) >= width) count--;
  return characters.slice(0, count).join("") + CUT;
}
