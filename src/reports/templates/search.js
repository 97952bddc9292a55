// Hides whatever does not hold every word typed, ignoring case and accents, and marks the lessons that do.
(() => {
  const fold = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  const texts = new WeakMap();
  const textOf = (node) => {
    if (!texts.has(node)) {
      const parts = node.querySelectorAll(".week h3, .lesson, .lesson > *");
      texts.set(node, fold(node.matches(".week") ? [...parts].map((part) => part.textContent).join(" ") : node.textContent));
    }
    return texts.get(node);
  };
  document.getElementById("search").addEventListener("input", (event) => {
    const words = fold(event.target.value).split(/\s+/).filter(Boolean);
    const matches = (node) => words.every((word) => textOf(node).includes(word));
    for (const node of document.querySelectorAll("[data-find]")) node.hidden = !matches(node);
    for (const node of document.querySelectorAll(".lesson")) node.classList.toggle("found", words.length > 0 && matches(node));
    for (const node of document.querySelectorAll("details")) node.open ||= words.length > 0;
    const sections = [...document.querySelectorAll("main > section")];
    for (const node of sections) node.hidden = words.length > 0 && !node.querySelector("[data-find]:not([hidden])");
    document.getElementById("nothing").hidden = sections.some((node) => !node.hidden);
  });
  addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((node) => (node.open = true)));
})();
