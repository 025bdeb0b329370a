// A page keeps a copy of itself, which offline-worker.js opens when the site cannot be reached. It costs the server
// nothing. Browsers allow this on HTTPS and on localhost.

import { COPIES, hasLeft } from "./device.js";

const HEADERS = {
  "Content-Type": "text/html; charset=utf-8",
  "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'",
};
const STATIC = new URL(".", import.meta.url).href;

export const isCopy = "copy" in document.documentElement.dataset;
// Taken before any other script has changed the page.
const copy = navigator.serviceWorker && document.documentElement.cloneNode(true);
const loaded = new Promise((resolve) => {
  if (document.readyState === "complete") resolve();
  else window.addEventListener("load", resolve);
});

if (copy) {
  copy.dataset.copy = "";
  for (const news of copy.querySelectorAll("main > .notice[role]")) news.remove();
  for (const notice of copy.querySelectorAll("[data-of-copy]")) notice.hidden = false;
  copy.querySelector("dialog[open]")?.removeAttribute("open");
}

async function keepFiles(cache) {
  const files = performance.getEntriesByType("resource").filter(({ name }) => name.startsWith(STATIC));
  for (const { name } of files) if (!(await cache.match(name))) await cache.add(name);
  // The browser looks for a newer one once a day, and not with every page.
  if (!navigator.serviceWorker.controller) await navigator.serviceWorker.register("/offline-worker.js", { updateViaCache: "all" });
}

// `update` may change the copy first.
export async function keepCopy(update = () => {}) {
  if (!copy) return;
  try {
    await loaded;
    if (hasLeft) return;
    const cache = await caches.open(COPIES);
    update(copy);
    await cache.put(location.pathname, new Response(`<!doctype html>${copy.outerHTML}`, { headers: HEADERS }));
    await keepFiles(cache);
  } catch {
    // No room, or a private window: the page itself works as before.
  }
}

if (document.querySelector("script[data-keep-copy]") && !isCopy) keepCopy();
