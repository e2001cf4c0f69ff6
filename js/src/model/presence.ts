/** Tells Python whether this page shows a widget, so that it can give the memory back. */
import type { Link } from "./store";

/** A cell that is moved, or run again, is without its view for a moment. */
const GRACE_MS = 1500;
const PAGE = Math.random().toString(36).slice(2);

const counts = new WeakMap<Link, { views: number; timer?: ReturnType<typeof setTimeout> }>();

function report(link: Link, shown: boolean): void {
  try {
    if (link.comm_live !== false) link.send({ page: PAGE, shown });
  } catch {
    // The notebook was closed, which leaves its widgets as they are.
  }
}

/** Returns what to call when the view goes. */
export function announce(link: Link): () => void {
  const count = counts.get(link) ?? { views: 0 };
  counts.set(link, count);
  clearTimeout(count.timer);
  count.views += 1;
  report(link, true);
  return () => {
    count.views -= 1;
    if (count.views === 0) count.timer = setTimeout(() => report(link, false), GRACE_MS);
  };
}
