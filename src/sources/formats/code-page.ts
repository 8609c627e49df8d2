import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { decodeText, markedEncoding } from "./decode.js";
import { countLineFeeds, type FileOptions, lineError } from "./options.js";

/** What other encodings look like when they are read as windows-1252, and Western text does not. */
const NOT_WESTERN = new RegExp(
  [
    /[\0\x80-\x9f]/, // bytes that it leaves unassigned
    /[^\0-\x7f\xa0]{4}|(?<![a-zA-Z])[À-ÿ]{3}(?![a-zA-Z])/, // whole words past ASCII: Cyrillic, Greek, Chinese
    /[a-zA-Z][‚ƒ„†‡ˆ‰‹›˜¡¢£¤¥¦§¨©ª«¬¯±²³¶¸¹»¼½¾¿][a-zA-Z]/, // a sign in a word: Central European, DOS
    /[a-z][ŠŒŽŸÀ-ÖØ-Þ‚ƒˆ]/, // a capital or a stray mark after a small letter: Mac, DOS
    /[ÂÃ][\xa1-\xbf]|â€/, // UTF-8, in a file that mixes encodings
  ]
    .map((pattern) => pattern.source)
    .join("|"),
);

/**
 * The text of a file from a spreadsheet, which may be in a legacy code page. Nothing in a file says which one, so
 * windows-1252 is taken only where the outcome reads as Western text.
 */
export function decodeSheet(bytes: Uint8Array, file: string, options: FileOptions): string {
  try {
    return decodeText(bytes, file, options);
  } catch (thrown) {
    if (!(thrown instanceof QueryError) || options.encoding !== undefined || markedEncoding(bytes)) throw thrown;
  }
  const text = decodeText(bytes, file, { encoding: "windows-1252" });
  const odd = NOT_WESTERN.exec(text);
  if (!odd) return text;
  throw lineError(
    file,
    1 + countLineFeeds(text.slice(0, odd.index)),
    `the encoding is not UTF-8, and as windows-1252 the text would read ${quoted(odd[0])}`,
    "save it as CSV UTF-8, or name its code page in the option encoding (--encoding), such as windows-1251",
  );
}
