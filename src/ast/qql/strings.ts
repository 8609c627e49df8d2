/** Double-quoted strings. Their constants keep the escapes that they were written with. */
import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { node } from "../node.js";
import type { Expression, FormattedNode, NodeOf, Piece } from "./nodes.js";

const ESCAPE = /\\(?:u([\da-fA-F]{4})|U((?:0[\da-fA-F]|10)[\da-fA-F]{4})|([tnr\\"<>{}?:]))/g;
const CONTROLS = "\t\n\r";
const LETTERS = "tnr";

/** Where a constant stands: `??` is syntax in a group, so a `?` before one must be escaped too. */
export type Setting = "plain" | "group" | "before ??";

/** The usual spelling of a constant between double quotes. */
export function escaped(value: string, setting: Setting): string {
  const spelling = value.replace(/[\\"<>{}\p{Cc}\p{Cs}\u2028\u2029]/gu, (character) => {
    if (/[ -~]/.test(character)) return `\\${character}`;
    const letter = LETTERS[CONTROLS.indexOf(character)];
    return `\\${letter ?? `u${character.charCodeAt(0).toString(16).padStart(4, "0")}`}`;
  });
  return setting === "plain" ? spelling : spelling.replace(setting === "group" ? /\?(?=\?)/g : /\?(?=\?|$)/g, "\\?");
}

export function settingOf(parts: readonly (readonly Piece[])[], part: number, piece: number): Setting {
  return part < parts.length - 1 && piece === parts[part]!.length - 1 ? "before ??" : "group";
}

export function constant(value: string): Piece {
  return node<NodeOf<"constant">>({ type: "constant", value });
}

/** A constant, given as it stands between double quotes. */
export function spelt(spelling: string): Piece {
  if (/[\\"<>{}\r\n]/.test(spelling.replace(ESCAPE, ""))) {
    const hint = String.raw`the escapes are \t \n \r \uXXXX \UXXXXXX, and \ before one of \ " < > { } ? :`;
    throw new QueryError("syntax", `there is a bad escape in ${quoted(spelling)}`, { hint });
  }
  const value = spelling.replace(ESCAPE, (_, four?: string, six?: string, sign = "") =>
    sign ? (CONTROLS[LETTERS.indexOf(sign)] ?? sign) : String.fromCodePoint(Number.parseInt(four ?? six!, 16)),
  );
  return node<NodeOf<"constant">>({ type: "constant", value, spelling });
}

export function hole(value: Expression, format?: string): Piece {
  return node<NodeOf<"hole">>({ type: "hole", value, format });
}

export function formattingGroup(parts: readonly (readonly Piece[])[]): Piece {
  return node<NodeOf<"formattingGroup">>({ type: "formattingGroup", parts: parts.map((part) => [...part]) });
}

/** Neighbouring constants are joined, and a spelling is kept only where it is not the usual one. */
export function formatted(pieces: readonly Piece[], verbatim = false): FormattedNode {
  const normal = (given: readonly (readonly Piece[])[], inGroup: boolean): Piece[][] => {
    const parts = given.map(joined);
    return parts.map((part, i) =>
      part.map((piece, j) => {
        if (piece.type === "formattingGroup") return formattingGroup(normal(piece.parts, true));
        if (piece.type === "hole" || piece.spelling === undefined) return piece;
        const setting = inGroup ? settingOf(parts, i, j) : "plain";
        const bare = piece.spelling.replace(ESCAPE, " ") + (setting === "before ??" ? "?" : "");
        const isNeedless = verbatim || piece.spelling === escaped(piece.value, setting);
        return isNeedless || (inGroup && bare.includes("??")) ? constant(piece.value) : piece;
      }),
    );
  };
  return node<FormattedNode>({ type: "formatted", pieces: normal([pieces], false)[0]!, verbatim });
}

function joined(pieces: readonly Piece[]): Piece[] {
  const all: Piece[] = [];
  for (const piece of pieces) {
    const last = all.at(-1);
    if (piece.type !== "constant") all.push(piece);
    else if (last?.type === "constant") all[all.length - 1] = join(last, piece);
    else if (piece.value !== "") all.push(piece);
  }
  return all;
}

function join(a: NodeOf<"constant">, b: NodeOf<"constant">): Piece {
  const spelling = (a.spelling ?? escaped(a.value, "plain")) + (b.spelling ?? escaped(b.value, "plain"));
  return node<NodeOf<"constant">>({ type: "constant", value: a.value + b.value, spelling });
}
