/** The equality and order of Text, in the one fixed culture. */
import { compareCodePoints } from "../../../core/text.js";

const lowerAscii = (unit: number): number => (unit >= 65 && unit <= 90 ? unit + 32 : unit);

/** The difference at the first place where two texts differ but for case, or NaN if something not ASCII comes first. */
function compareAscii(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if ((x | y) > 127) return Number.NaN;
    if (x !== y && lowerAscii(x) !== lowerAscii(y)) return lowerAscii(x) - lowerAscii(y);
  }
  if (a.length === b.length) return 0;
  return (a.length > shared ? a : b).charCodeAt(shared) > 127 ? Number.NaN : a.length - b.length;
}

/** Text is equal if its lower case is. */
export function sameText(a: string, b: string): boolean {
  if (a === b) return true;
  const difference = compareAscii(a, b);
  return Number.isNaN(difference) ? a.toLowerCase() === b.toLowerCase() : difference === 0;
}

/** Lower case, to look for a part in text. That of Σ depends on the letters around it, so both sigmas are one here. */
export function foldFor(part: string): (text: string) => string {
  return /[Σσς]/.test(part) ? (text) => text.toLowerCase().replaceAll("ς", "σ") : (text) => text.toLowerCase();
}

/** What text is ordered by first: its lower case without combining marks. */
export function baseLetters(text: string): string {
  return text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
}

/** The characters of which an order remembers the base letters. */
const MOST_REMEMBERED = 4_000_000;

/** Orders by base letters, and then by lower case. */
export function textOrder(): (a: string, b: string) => number {
  let bases: Map<string, string> | undefined;
  let room = 0;
  const baseOf = (text: string): string => {
    const known = bases?.get(text);
    if (known !== undefined) return known;
    if (!bases || room < 0) [bases, room] = [new Map(), MOST_REMEMBERED];
    const base = baseLetters(text);
    room -= text.length + 8;
    bases.set(text, base);
    return base;
  };
  return (a, b) => {
    const difference = compareAscii(a, b);
    if (!Number.isNaN(difference)) return difference;
    return compareCodePoints(baseOf(a), baseOf(b)) || compareCodePoints(a.toLowerCase(), b.toLowerCase());
  };
}

/** {@link textOrder}, with its ties broken by lower case before upper. */
export function sensitiveOrder(): (a: string, b: string) => number {
  const order = textOrder();
  return (a, b) => order(a, b) || lowerFirst(a, b);
}

function lowerFirst(a: string, b: string): number {
  if (a === b) return 0;
  const others = b[Symbol.iterator]();
  const isUpper = (character: string): number => Number(character !== character.toLowerCase());
  for (const x of a) {
    const y = others.next().value ?? "";
    if (x !== y) return isUpper(x) - isUpper(y) || compareCodePoints(x, y);
  }
  return -1;
}

/** The words of a search: white space parts them except between double quotes, and `""` is a double quote. */
export function searchWords(search: string): string[] {
  const words = [""];
  let isQuoted = false;
  for (const [piece] of search.matchAll(/""?|\s+|[^"\s]+/g)) {
    if (piece === '"') isQuoted = !isQuoted;
    else if (!isQuoted && /^\s/.test(piece)) words.push("");
    else words[words.length - 1] += piece === '""' ? '"' : piece;
  }
  return words.filter((word) => word !== "");
}
