/** `matches` takes ECMAScript's syntax. The engine that runs it in linear time takes RE2's, which differs a little. */
import { messageOf } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import type { TextTest } from "../../core/regex.js";
import { codePointLength, quoted } from "../../core/text.js";
import type { Machine } from "./scope.js";

const LONGEST_PATTERN = 1000;
const ANY = "\\x{0}-\\x{10ffff}";
const SPACE = "\\t-\\r \\xa0\\x{1680}\\x{2000}-\\x{200a}\\x{2028}\\x{2029}\\x{202f}\\x{205f}\\x{3000}\\x{feff}";
const NOT_SPACE =
  "\\x00-\\x08\\x0e-\\x1f!-\\x9f\\xa1-\\x{167f}\\x{1681}-\\x{1fff}\\x{200b}-\\x{2027}\\x{202a}-\\x{202e}" +
  "\\x{2030}-\\x{205e}\\x{2060}-\\x{2fff}\\x{3001}-\\x{fefe}\\x{ff00}-\\x{10ffff}";
const ESCAPE = /\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|\\u[\da-f]{4}|\\x[\da-f]{2}|\\c[a-z]|\\[\s\S]/giu;
const OCTAL = /\\[0-3][0-7]{0,2}|\\[4-7][0-7]?/;
const MEMBER = /* @__PURE__ */ new RegExp(`${OCTAL.source}|${ESCAPE.source}|[\\s\\S]`, "giu");
const ESCAPE_OR_NAMED_GROUP = /* @__PURE__ */ new RegExp(`${ESCAPE.source}|\\(\\?<[^=!>]+>`, "giu");
const SET = /^\\[dsw]$/i;
const PIECE = /\[(?:\\[\s\S]|[^\\\]])*\]|\.|(?:\\[\s\S]|[^\\.[])+/gu;

export function compilePattern(pattern: string, { run, nativeRegex }: Machine): TextTest {
  if (codePointLength(pattern) > LONGEST_PATTERN) {
    throw new QueryError("value", `a regular expression may have at most ${LONGEST_PATTERN} characters`);
  }
  const body = pattern.replace(/^\(\?i\)/, "");
  try {
    new RegExp(body);
  } catch (thrown) {
    throw new QueryError("value", `bad regular expression ${quoted(pattern)}: ${messageOf(thrown).split(": ").at(-1)}`);
  }
  const translated = nativeRegex ? body : body.replace(PIECE, translate);
  try {
    return run.regex(translated, { ignoreCase: body !== pattern });
  } catch (thrown) {
    if (!(thrown instanceof QueryError) || thrown.code !== "value") throw thrown;
    // The message must show the pattern as it was written.
    const message = thrown.message.replace(quoted(translated), () => quoted(pattern));
    throw new QueryError("value", message, { hint: thrown.hint });
  }
}

const character = (code: number): string => `\\x{${code.toString(16)}}`;

function translate(piece: string): string {
  if (piece === ".") return "[^\\n\\r\\x{2028}\\x{2029}]";
  if (piece === "[]" || piece === "[^]") return piece === "[]" ? `[^${ANY}]` : `[${ANY}]`;
  if (piece.startsWith("[")) return translateClass(piece);
  // RE2 allows fewer names for a group, and no name is needed.
  return piece.replace(ESCAPE_OR_NAMED_GROUP, (part) => (part.startsWith("(") ? "(?:" : translateEscape(part, false)));
}

function translateClass(piece: string): string {
  const open = piece.startsWith("[^") ? "[^" : "[";
  const members = piece.slice(open.length, -1).match(MEMBER) ?? [];
  let text = open;
  for (let i = 0; i < members.length; i++) {
    const [first, dash, last] = [members[i]!, members[i + 1], members[i + 2]];
    text += translateMember(first);
    if (dash !== "-" || last === undefined) continue;
    // Beside a set, as in `[\w-.]`, a dash is itself and makes no range.
    text += (SET.test(first) || SET.test(last) ? "\\-" : "-") + translateMember(last);
    i += 2;
  }
  return `${text}]`;
}

function translateMember(member: string): string {
  if (!member.startsWith("\\")) return character(member.codePointAt(0)!);
  return OCTAL.test(member) ? character(Number.parseInt(member.slice(1), 8)) : translateEscape(member, true);
}

function translateEscape(sequence: string, inClass: boolean): string {
  const [letter, digits] = [sequence[1]!, sequence.slice(2)];
  if (letter === "s" || letter === "S") {
    const members = letter === "s" ? SPACE : NOT_SPACE;
    return inClass ? members : `[${members}]`;
  }
  if ((letter === "u" || letter === "x") && digits) {
    const units = digits.split("\\u").map((hex) => Number.parseInt(hex, 16));
    return character(String.fromCharCode(...units).codePointAt(0)!);
  }
  if (letter === "c" && digits) return character(digits.charCodeAt(0) % 32);
  if (letter === "b" && inClass) return character(8);
  // An escaped character with no meaning of its own stands for itself.
  return (inClass ? /[dDwWfnrtv]/ : /[dDwWbBfnrtvk\d]/).test(letter)
    ? sequence
    : character(sequence.codePointAt(1)!) + sequence.slice(1).replace(/^./su, "");
}
