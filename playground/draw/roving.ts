const STRIDES: Readonly<Record<string, number>> = {
  ArrowDown: 1,
  ArrowRight: 1,
  ArrowUp: -1,
  ArrowLeft: -1,
  End: Infinity,
  Home: -Infinity,
};

/** Makes a group one stop for the Tab key. Arrow keys, Home and End move within it. */
export function rove(items: readonly (HTMLElement | SVGElement)[]): void {
  for (const [index, item] of items.entries()) {
    item.tabIndex = index === 0 ? 0 : -1;
    item.addEventListener("focus", () => {
      for (const other of items) other.tabIndex = other === item ? 0 : -1;
    });
    item.addEventListener("keydown", (event) => {
      const { key, altKey, metaKey } = event as KeyboardEvent;
      if (!STRIDES[key] || altKey || metaKey) return;
      event.preventDefault();
      items[Math.max(0, Math.min(items.length - 1, index + STRIDES[key]))].focus();
    });
  }
}
