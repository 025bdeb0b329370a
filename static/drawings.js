// Zooming and panning a drawing that has been opened over the whole screen: by fingers, mouse, buttons or keys.

const STEP = 1.4;
const MOST_SCALE = 4;
const pointers = new Map();
let view;

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const px = (element, sizes) => Object.entries(sizes).forEach(([name, size]) => element.style.setProperty(name, `${size}px`));
const picture = () => view.box.querySelector("svg");
const natural = () => picture().viewBox.baseVal;
const wholeScale = () => Math.min(view.box.clientWidth / natural().width, view.box.clientHeight / natural().height);

// The point under (x, y) on the screen stays there.
function zoomTo(scale, x = view.box.clientWidth / 2, y = view.box.clientHeight / 2) {
  const before = picture().getBoundingClientRect();
  view.scale = Math.min(Math.max(scale, wholeScale()), Math.max(MOST_SCALE, wholeScale()));
  px(view.figure, { "--zoomed": Math.floor(natural().width * view.scale) });
  const after = picture().getBoundingClientRect();
  view.box.scrollBy(
    after.left + ((x - before.left) / before.width) * after.width - x,
    after.top + ((y - before.top) / before.height) * after.height - y,
  );
  placeRulers();
}

// A ruler is a window on a second picture, through which only the labels of one axis show.
function makeRulers() {
  view.rulers?.forEach((ruler) => ruler.remove());
  view.rulers = [...picture().querySelectorAll(".axes")].length === 1 ? [0, 1].map(() => make("div", { className: "ruler", ariaHidden: "true" })) : [];
  for (const ruler of view.rulers) ruler.append(picture().cloneNode(true));
  view.figure.append(...view.rulers);
  placeRulers();
}

function placeRulers() {
  const [upright, level] = view.rulers ?? [];
  if (!upright) return;
  const { left, top, width } = picture().getBoundingClientRect();
  const { clientWidth, clientHeight } = view.box;
  const axes = picture().querySelector(".axes").getBBox();
  const scale = width / natural().width;
  // The axis's own title is left out.
  const [title, side, foot, depth] = [22 * scale, axes.x * scale, (axes.y + axes.height) * scale, 22 * scale];
  upright.hidden = left + title >= 0;
  // It ends with the axis, short of the heading above and of the other axis's first label below.
  const [head, overhang] = [axes.y * scale, 7 * scale];
  const [from, to] = [Math.max(top + head - overhang, 0), Math.min(top + foot + overhang, clientHeight)];
  px(upright, { left: 0, top: from, width: side - title, height: to - from });
  px(upright.firstChild, { left: -title, top: top - from, width });
  level.hidden = top + foot + depth <= clientHeight;
  px(level, { left: 0, top: clientHeight - depth, width: clientWidth, height: depth });
  px(level.firstChild, { left, top: -foot, width });
}

function open(figure, toggle) {
  const buttons = make("div", { className: "zoom" });
  for (const [sign, name, factor] of [["−", "out", 1 / STEP], ["+", "in", STEP]]) {
    const button = make("button", { type: "button", textContent: sign, ariaLabel: toggle.parentNode.dataset[name] });
    button.addEventListener("click", () => zoomTo(view.scale * factor));
    buttons.append(button);
  }
  view = { figure, toggle, buttons, box: figure.querySelector(".scroll"), listening: new AbortController() };
  figure.append(buttons);
  figure.classList.add("zooming");
  const on = (target, type, listener) => target.addEventListener(type, listener, { signal: view.listening.signal, passive: false });
  on(view.box, "scroll", placeRulers);
  on(view.box, "pointerdown", (event) => {
    pointers.set(event.pointerId, event);
    view.box.setPointerCapture(event.pointerId);
  });
  on(view.box, "pointermove", drag);
  for (const type of ["pointerup", "pointercancel"]) on(view.box, type, (event) => pointers.delete(event.pointerId));
  on(view.box, "dblclick", (event) => zoomTo(view.scale * STEP, event.clientX, event.clientY));
  on(view.box, "wheel", (event) => {
    event.preventDefault();
    zoomTo(view.scale * (event.deltaY < 0 ? 1.1 : 1 / 1.1), event.clientX, event.clientY);
  });
  on(document, "keydown", (event) => {
    if (event.key === "Escape") toggle.click();
    else if (["+", "=", "-"].includes(event.key)) zoomTo(view.scale * (event.key === "-" ? 1 / STEP : STEP));
  });
  on(window, "resize", () => zoomTo(view.scale));
  on(figure, "redrawn", makeRulers);
  // Android's Back closes the drawing, and does not leave the page.
  if (window.CloseWatcher) new CloseWatcher({ signal: view.listening.signal }).onclose = () => toggle.click();
  // Labels are drawn to be read at their natural size.
  zoomTo(1, 0, 0);
  picture().querySelector(".traced")?.scrollIntoView({ block: "center", inline: "center" });
  makeRulers();
  view.box.focus({ preventScroll: true });
}

function drag(event) {
  const last = pointers.get(event.pointerId);
  if (!last) return;
  pointers.set(event.pointerId, event);
  view.box.scrollBy((last.clientX - event.clientX) / pointers.size, (last.clientY - event.clientY) / pointers.size);
  const other = [...pointers.values()].find((pointer) => pointer !== event);
  if (!other) return;
  const apart = (one) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
  zoomTo((view.scale * apart(event)) / apart(last), (event.clientX + other.clientX) / 2, (event.clientY + other.clientY) / 2);
}

function close() {
  const { figure, toggle, buttons, rulers, listening } = view;
  listening.abort();
  pointers.clear();
  for (const added of [buttons, ...rulers]) added.remove();
  figure.classList.remove("zooming");
  figure.style.removeProperty("--zoomed");
  view = undefined;
  toggle.focus({ preventScroll: true });
  figure.scrollIntoView({ block: "nearest" });
}

document.addEventListener("change", ({ target }) => {
  if (!target.matches(".enlarge input")) return;
  if (view) close();
  if (target.checked && target.closest(".drawing").querySelector("svg")) open(target.closest(".drawing"), target);
});
