/** The words that no bare name may be, in any case. */
export const KEYWORDS: readonly string[] =
  /* @__PURE__ */ "true false null not and or in id maybe omitnull where groupby orderby asc desc limit offset depth mergeall namemap".split(
    " ",
  );

const NAME = /^[A-Za-z_$][\w$]*$/;

/** Whether the text can be a label or a parameter's name. */
export function isName(text: string): boolean {
  return NAME.test(text);
}

/** Whether a property or function of this name needs no `<…>`. */
export function isBareName(text: string): boolean {
  return isName(text) && !KEYWORDS.includes(text.toLowerCase());
}
