// Follows a background job or a PDF in the making, and asks for its page again once it is over.
(() => {
  const card = document.getElementById("job");
  const status = card.querySelector("[role=status] strong");
  const bar = card.querySelector("progress");

  // A screen reader speaks every change of the status, so the same words are not written again.
  const say = (words) => status.textContent === words || (status.textContent = words);

  function askAgain(answeredWithinMs) {
    const form = document.getElementById("again");
    form ? form.submit() : location.reload();
    // A file that is downloaded, and not shown, leaves this page in place.
    if (!card.dataset.done) return;
    setTimeout(() => {
      say(card.dataset.done);
      card.querySelectorAll("progress, .hint").forEach((part) => part.remove());
    }, answeredWithinMs);
  }

  async function follow() {
    try {
      const reply = await fetch(card.dataset.progress, { headers: { Accept: "application/json" } });
      if (reply.redirected || reply.status === 404) return location.reload();
      if (!reply.ok) throw new Error(reply.statusText);
      const job = await reply.json();
      if (job.over) return askAgain(500);
      say(job.status);
      if (job.total) {
        bar.max = job.total;
        bar.value = job.done;
        document.getElementById("job-count").textContent = `${job.done} / ${job.total}.`;
      }
    } catch {
      say(card.dataset.offline);
    }
    setTimeout(follow, document.hidden ? 5000 : 1000);
  }

  // With no place in the queue yet there is nothing to follow. A class that was turned away together comes back apart.
  if (card.dataset.pause) setTimeout(askAgain, card.dataset.pause * 1000 * (0.3 + Math.random()), 5000);
  else setTimeout(follow, 500);
})();
