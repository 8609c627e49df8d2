/** Making elements. Strings always become text nodes, so data is never read as markup. */

export type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string | number>> = {},
  children: Iterable<Child> = [],
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) made.append(child);
  return made;
}

/** Styles go through the CSS object model, since the page's policy forbids `style` attributes. */
export function styled<Made extends HTMLElement>(made: Made, style: Partial<CSSStyleDeclaration>): Made {
  Object.assign(made.style, style);
  return made;
}

/** An element of index.html. */
export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export const note = (text: string): HTMLElement => element("p", { class: "note" }, [text]);

/** Makes a button copy text, and say for a moment that it did. */
export function copiesOnClick(button: HTMLElement, text: () => string): void {
  const label = button.textContent;
  const copy = async (): Promise<void> => navigator.clipboard.writeText(text());
  button.addEventListener("click", async () => {
    button.textContent = await copy().then(
      () => "Copied",
      () => "Cannot copy",
    );
    setTimeout(() => button.replaceChildren(label), 1200);
  });
}
