export type Child = Node | string;

const KEPT_LETTERS = 14;

/** Text is only ever appended as text, so that nothing of the user's is parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.addEventListener("click", onClick);
  return made;
}

/** A long name is cut in its middle, since related names differ at their ends. */
export function columnName(name: string): HTMLElement {
  const letters = [...name];
  const parts = [letters.slice(0, -KEPT_LETTERS), letters.slice(-KEPT_LETTERS)];
  return element("span", "name elided", ...parts.map((part) => element("span", "", part.join(""))));
}

export function card(title: string, note: string, ...children: Child[]): HTMLElement {
  return element("section", "card", element("h2", "", title), element("p", "note", note), ...children);
}

export function table(header: readonly Child[], rows: readonly (readonly Child[])[]): HTMLTableElement {
  const line = (tag: "th" | "td", cells: readonly Child[]): HTMLElement =>
    element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const body = element("tbody", "", ...rows.map((cells) => line("td", cells)));
  return element("table", "", header.length > 0 ? element("thead", "", line("th", header)) : "", body);
}

/** A colour of the current theme, for a canvas. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function fromBase64(text: string): ArrayBuffer {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return bytes.buffer;
}
