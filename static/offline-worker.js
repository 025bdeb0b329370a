// Opens the copies that pages have kept of themselves (copies.js), when the site does not answer. It stores nothing.

const PATIENCE_MS = 10000;
const TASKS = "/tasks/";
const KEPT = /^\/(tasks\/(\d+\/)?)?$/;

async function pageOrCopy(request, path) {
  const answer = fetch(request);
  answer.catch(() => {});
  const copy = await caches.match(path === "/" ? TASKS : path).catch(() => {});
  if (!copy) return answer;
  const silence = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const page = await Promise.race([answer, silence]).catch(() => {});
  if (page && page.status < 502) return page;
  return path === "/" ? Response.redirect(TASKS) : copy;
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = new URL(request.url).pathname;
  if (request.method !== "GET") return;
  if (request.mode === "navigate" && KEPT.test(path)) event.respondWith(pageOrCopy(request, path));
  else if (path.startsWith("/static/")) {
    const kept = caches.match(request, { ignoreVary: true }).catch(() => {});
    event.respondWith(kept.then((file) => file ?? fetch(request)));
  }
});
