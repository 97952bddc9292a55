// Small comforts that every page shares. Each larger widget has a module of its own.
import "./paint.js";
import "./board.js";

const all = (selector) => document.querySelectorAll(selector);

for (const node of all("[data-moment]")) {
  node.textContent = new Date(node.dateTime).toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });
}
for (const button of all("[data-confirm]")) {
  button.addEventListener("click", (event) => confirm(button.dataset.confirm) || event.preventDefault());
}
for (const button of all("[data-copy]")) {
  button.addEventListener("click", async () => {
    const input = button.previousElementSibling;
    input.select();
    if (navigator.clipboard) await navigator.clipboard.writeText(input.value);
    else document.execCommand("copy"); // there is no clipboard object over plain HTTP
    button.textContent = button.dataset.copy;
  });
}
for (const select of all("[data-submit]")) {
  let byPointer = false; // arrow keys change a list at every step, so they wait for the button
  select.addEventListener("pointerdown", () => (byPointer = true));
  select.addEventListener("keydown", () => (byPointer = false));
  select.addEventListener("change", () => byPointer && select.form.requestSubmit());
}
for (const button of all("[data-assign]")) {
  button.addEventListener("click", () => {
    const dialog = document.getElementById("assign");
    const form = dialog.querySelector("form");
    form.elements.section.value = button.dataset.assign;
    form.elements.teacher.value = form.elements.replaces.value = button.dataset.teacher;
    form.querySelector("[value=release]").hidden = !button.dataset.pinned;
    dialog.querySelector("h3").textContent = button.dataset.title;
    dialog.showModal();
  });
}
document.querySelector(".links [aria-current]")?.scrollIntoView({ block: "nearest", inline: "center" });
document.querySelector("[aria-invalid]")?.focus();

async function watch(banner) {
  const response = await fetch(banner.dataset.status).catch(() => null);
  const status = response?.ok && !response.redirected ? await response.json() : null;
  if (status && !status.active) {
    // A page with a form on it is left alone, since somebody may be typing.
    if ("reload" in banner.dataset) location.reload();
    else banner.remove();
    return;
  }
  if (status) {
    for (const node of banner.querySelectorAll("[data-field]")) node.textContent = status[node.dataset.field] ?? "-";
    banner.querySelector("progress").value = status.seconds / status.limit;
  }
  setTimeout(watch, status ? 500 : 3000, banner);
}
all("[data-status]").forEach(watch);
