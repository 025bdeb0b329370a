// Copy buttons, and the steps between Moodle's pages and ours that need no click.
"use strict";

for (const button of document.querySelectorAll("[data-copied]")) {
  const field = button.previousElementSibling, label = button.textContent;
  field.addEventListener("focus", () => field.select());
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(field.value);
    button.textContent = button.dataset.copied;
    setTimeout(() => { button.textContent = label; }, 2000);
  });
}

document.querySelector("[data-send]")?.submit();

// Some browsers do not tell the server that a page has a window of its own.
const entry = document.querySelector("[data-unframed]");
if (entry && window.top === window) location.replace(entry.dataset.unframed);

document.querySelector("[data-close]")?.addEventListener("click", ({ target }) => {
  (window.opener || window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, target.dataset.close);
});
