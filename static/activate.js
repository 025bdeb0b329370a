// A slip's QR code carries the login and the code after the "#", which never reaches a server.
function fillFromLink() {
  const given = new URLSearchParams(location.hash.slice(1));
  if (!given.has("code")) return;
  for (const name of ["username", "code"]) document.querySelector(`[name^=${name}]`).value = given.get(name) ?? "";
  const join = document.querySelector("#join");
  if (join) join.hash = location.hash;
  history.replaceState(null, "", location.pathname);
  document.querySelector("[name=password], [name=own-username]")?.focus();
}

fillFromLink();
addEventListener("hashchange", fillFromLink);
