/** Light or dark: the system's choice, until the button overrides it. */
export function switchesTheme(button: HTMLElement): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  const isDark = (): boolean => (dataset.theme ? dataset.theme === "dark" : system.matches);
  const label = (): void => button.replaceChildren(isDark() ? "Light" : "Dark");
  button.addEventListener("click", () => {
    dataset.theme = isDark() ? "light" : "dark";
    label();
    storage()?.setItem("querent-theme", dataset.theme);
  });
  system.addEventListener("change", label);
  dataset.theme = storage()?.getItem("querent-theme") ?? "";
  label();
}

/** A browser that blocks cookies refuses its storage too. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}
