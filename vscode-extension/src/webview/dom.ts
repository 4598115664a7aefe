/** Building blocks. Strings only ever become text nodes, and long content is built on demand. */

export type Child = Node | string | false | undefined;

const PAGE_LENGTH = 40;
const TERM_LENGTH = 400;

export function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...present(children));
  return node;
}

export function link(text: string, onClick: () => void): HTMLButtonElement {
  const button = element("button", "link", text);
  button.addEventListener("click", onClick);
  return button;
}

export function count(n: number): string {
  return n.toLocaleString("en");
}

/** Source text, cut short until the reader asks for the rest. */
export function term(text: string): HTMLElement {
  if (text.length <= TERM_LENGTH) return element("code", "", text);
  const start = text.slice(0, TERM_LENGTH).replace(/[\ud800-\udbff]$/, "");
  const node = element(
    "code",
    "",
    start,
    link("… show all", () => node.replaceChildren(text)),
  );
  return node;
}

/** Fills a container with the first items, and a link that adds more. */
export function paged<T>(
  container: HTMLElement,
  items: readonly T[],
  render: (item: T, index: number) => Node,
): HTMLElement {
  const showFrom = (start: number) => {
    // Pages grow, so that the end of a long list is a few clicks away.
    const end = Math.max(PAGE_LENGTH, 3 * start);
    for (const [i, item] of items.slice(start, end).entries())
      container.append(render(item, start + i));
    if (end >= items.length) return;
    const more = link(`… ${count(items.length - end)} more`, () => {
      more.remove();
      showFrom(end);
    });
    more.classList.add("more");
    container.append(more);
  };
  showFrom(0);
  return container;
}

/** A part that folds. Its body is built when it is first opened. */
export function fold(
  className: string,
  summary: Child[],
  isOpen: boolean,
  body: () => Child[],
): HTMLDetailsElement {
  const details = element("details", className, element("summary", "", ...summary));
  const build = () => details.append(...present(body()));
  details.open = isOpen;
  if (isOpen) build();
  else details.addEventListener("toggle", build, { once: true });
  return details;
}

const openSections = new Map<string, boolean>();

/** A titled part of the panel. It stays folded or open as the cursor moves. */
export function section(
  title: string,
  note: string,
  body: () => Child[],
  isOpen = true,
): HTMLElement {
  const summary = [element("h2", "", title), note !== "" && element("span", "note", note)];
  const details = fold("section", summary, openSections.get(title) ?? isOpen, body);
  details.addEventListener("toggle", () => openSections.set(title, details.open));
  return details;
}
