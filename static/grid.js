// The gradebook as a form: Enter and the arrows move along a column, and cells pasted from a spreadsheet spread out.
const form = document.getElementById("grid");
const rows = [...document.querySelectorAll("#grid tbody tr:not(.group)")];
const GRADE = /^([\d\s.,%/–—-]*|\d+ (з|із|зі) \d+|(не ?)?за[рл]\S*|зв\.?|звільнен\S+|pass|fail|ex|excused)$/i;

const inputAt = (row, column) => rows[row]?.cells[column]?.querySelector("input:not([type=hidden])");
const placeOf = (input) => [rows.indexOf(input.closest("tr")), input.closest("td").cellIndex];
const isCell = (target) => target.matches("td input");

form?.addEventListener("keydown", (event) => {
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || !isCell(event.target)) return;
  event.preventDefault();
  let [row, column] = placeOf(event.target);
  do row += step;
  while (rows[row] && !inputAt(row, column));
  const next = inputAt(row, column) ?? (step > 0 ? form.elements.comment : event.target);
  next.focus();
  next.select();
});

form?.addEventListener("input", ({ target }) => isCell(target) && target.classList.add("edited"));

form?.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
  if (!isCell(event.target) || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const [top, left] = placeOf(event.target);
  const cells = text.split(/\r?\n/).flatMap((line, down) =>
    line.split("\t").map((cell, across) => [inputAt(top + down, left + across), cell.trim()]));
  // Five digits are a record book, and no grade.
  if (cells.every(([input, cell]) => !cell || (input && GRADE.test(cell) && !/\d{5}/.test(cell.replace(/[.,]\d+/, ""))))) {
    for (const [input, cell] of cells.filter(([_input, cell]) => cell)) {
      input.value = cell;
      input.classList.add("edited");
    }
    return;
  }
  // A list with names, or one that does not fit, is matched by the server, which says what it left out.
  form.elements.pasted.value = text;
  form.elements.into.value = form.querySelector("thead tr").cells[left].dataset.column;
  form.requestSubmit(form.elements.fill);
});
