/** QQL's rules for text, on databases that can be relied on to fold only ASCII. */

import { addTo } from "../../../eval/keys.js";
import { TEXT } from "../../../eval/qql/types.js";
import { searchWords } from "../../../eval/qql/values/text.js";
import { exactText, parameter } from "./columns.js";
import { junction, local, type Sql, sql, words } from "./fragment.js";
import type { Settings } from "./terms.js";

export const BEYOND_ASCII = "the database folds and orders only ASCII as QQL does";

export const isAscii = (text: string): boolean => /^\p{ASCII}*$/u.test(text);

/** Holds for null too. */
export function isPlain(text: Sql, { dialect }: Settings): Sql {
  const bytes = dialect === "postgres" ? sql`octet_length(${text})` : sql`length(CAST(${text} AS BLOB))`;
  return sql`(${bytes} = length(${text})) IS NOT FALSE`;
}

export const lowerAscii = (text: Sql, settings: Settings): Sql =>
  sql`lower(${settings.dialect === "postgres" ? exactText(text, settings) : text})`;

let capitals: Map<string, string[]> | undefined;

/** The characters beyond ASCII whose lower case holds a character. */
function capitalsOf(character: string): readonly string[] {
  if (isAscii(character)) return character === "k" ? ["\u212a"] : character === "i" ? ["İ"] : [];
  if (!capitals) {
    capitals = new Map();
    for (let point = 0x80; point < 0x20000; point++) {
      const capital = String.fromCodePoint(point);
      if (capital.toLowerCase() !== capital) for (const part of capital.toLowerCase()) addTo(capitals, part, capital);
    }
  }
  return capitals.get(character) ?? [];
}

const MOST_REPLACED = 40;

/** Lower case as far as it matters beside some constant text: only the letters that can become one of its own are folded. */
export function foldedFor(text: Sql, wanted: string, isWhole: boolean, settings: Settings): Sql {
  if (/[σς]/.test(wanted)) local("the lower case of Σ depends on the letters around it");
  // İ becomes two characters, so it cannot equal a whole text that lacks the second.
  const needed = new Set(
    [...new Set(wanted)]
      .flatMap(capitalsOf)
      .filter((capital) => capital !== "İ" || !isWhole || wanted.includes("\u0307")),
  );
  if (needed.size > MOST_REPLACED) local(BEYOND_ASCII);
  const constant = (value: string): Sql => parameter(value, TEXT, settings);
  return [...needed].reduce(
    (inner, capital) => sql`replace(${inner}, ${constant(capital)}, ${constant(capital.toLowerCase())})`,
    lowerAscii(text, settings),
  );
}

const LONGEST_PATTERN = 1000;

/** A text operator with a constant on its right. */
export function textCondition(
  operator: string,
  text: Sql,
  given: string,
  isSensitive: boolean,
  settings: Settings,
): Sql {
  if (operator === "matchesregex") local("regular expressions differ between databases");
  if (given.length > LONGEST_PATTERN) local("the pattern is too long");
  const isPostgres = settings.dialect === "postgres";
  const wanted = isSensitive ? given : given.toLowerCase();
  // A ? counts characters, of which İ has one more in lower case.
  const subject = isSensitive
    ? exactText(text, settings)
    : foldedFor(text, operator === "like" && wanted.includes("?") ? `${wanted}i` : wanted, false, settings);
  const constant = (value: string): Sql => parameter(value, TEXT, settings);
  const holds = (part: string): Sql =>
    sql`${words(isPostgres ? "strpos" : "instr")}(${subject}, ${constant(part)}) > 0`;
  if (operator === "contains") return holds(wanted);
  if (operator === "matches") return junction("AND", [sql`${text} IS NOT NULL`, ...searchWords(wanted).map(holds)]);
  const [anyRun, anyOne] = isPostgres ? ["%", "_"] : ["*", "?"];
  const body = wanted.replace(/[*?%_[\\]/g, (sign) => {
    if (operator === "like" && "*?".includes(sign)) return sign === "*" ? anyRun : anyOne;
    return isPostgres ? sign.replace(/[%_\\]/, "\\$&") : sign.replace(/[*?[]/, "[$&]");
  });
  const pattern = (operator === "endswith" ? anyRun : "") + body + (operator === "beginswith" ? anyRun : "");
  return sql`${subject} ${words(isPostgres ? "LIKE" : "GLOB")} ${constant(pattern)}`;
}
