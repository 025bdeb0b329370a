// What a person's work leaves on this device, and removing it. Computers are shared.

const script = document.querySelector("script[data-person]");
export const person = script.dataset.person;
export const COPIES = `railcourse:${person}`;
const tabs = new BroadcastChannel("railcourse");

async function dropCopies(isUnwanted) {
  try {
    const names = (await caches.keys()).filter((name) => name.startsWith("railcourse:") && isUnwanted(name));
    await Promise.all(names.map((name) => caches.delete(name)));
  } catch {
    // The browser keeps no copies for this site.
  }
}

// Another person's unsent answers are theirs to come back for: only a sign-in that ran out leaves any.
function ownUnsent() {
  try {
    return Object.entries(localStorage)
      .filter(([name]) => name.startsWith("railcourse:draft:"))
      .map(([name, text]) => ({ name, ...JSON.parse(text) }))
      .filter((record) => record.person === person);
  } catch {
    return [];
  }
}

async function deliver({ url, key, page, answers }) {
  const body = new URLSearchParams({ ...answers, ...page, _key: key, _brief: "" });
  try {
    return (await fetch(`${url}?now`, { method: "POST", body, signal: AbortSignal.timeout?.(10000) })).ok;
  } catch {
    return false;
  }
}

export let hasLeft = false;

function leave() {
  hasLeft = true;
  try {
    sessionStorage.clear();
    for (const { name } of ownUnsent()) localStorage.removeItem(name);
  } catch {
    // Storage is switched off, so nothing is in it.
  }
  return dropCopies(() => true);
}

document.querySelector("form.whoami")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const delivered = await Promise.all(ownUnsent().map(deliver));
  if (delivered.includes(false) && !confirm(script.dataset.unsent)) return;
  tabs.postMessage(person);
  await leave();
  event.target.submit();
});

// The person's other tabs would still show their work.
tabs.addEventListener("message", async ({ data }) => {
  if (data !== person) return;
  document.body.hidden = true;
  await leave();
  location.replace(script.dataset.signIn);
});

dropCopies((name) => name !== COPIES);
