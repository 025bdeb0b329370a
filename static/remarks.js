// Comments for use again: a chosen one fills in its text and its mark, and a new one is offered to the other answers.
for (const answer of document.querySelectorAll("[data-question]")) {
  const choice = answer.querySelector("select");
  const comment = answer.querySelector("textarea");
  const points = answer.querySelector("input.points");

  choice.addEventListener("change", () => {
    const { text, points: usual } = choice.selectedOptions[0].dataset;
    if (!text) return;
    if (!comment.value.includes(text)) comment.value = `${comment.value} ${text}`.trim();
    points.value ||= usual;
    choice.value = "";
  });

  answer.addEventListener("change", ({ target }) => {
    const text = comment.value.trim();
    if (target === choice || !text) return;
    for (const other of document.querySelectorAll("[data-question]")) {
      if (other === answer || other.dataset.question !== answer.dataset.question) continue;
      const list = other.querySelector("select");
      list.querySelector(`[data-from="${comment.name}"]`)?.remove();
      if ([...list.options].some((option) => option.dataset.text === text)) continue;
      const option = new Option(points.value ? `${points.value} — ${text}` : text, "");
      Object.assign(option.dataset, { text, points: points.value, from: comment.name });
      list.add(option, 1);
      list.closest(".field").hidden = false;
    }
  });
}
