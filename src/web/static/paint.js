// The week grid on which availability is painted, by pointer or by keyboard.
const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

for (const table of document.querySelectorAll(".paint")) {
  const states = JSON.parse(table.dataset.states);
  const names = JSON.parse(table.dataset.names);
  const next = (cell) => states[(states.indexOf(cell.dataset.state) + 1) % states.length];
  const at = (row, column) => table.rows[row]?.cells[column]?.querySelector(".swatch");
  const mark = (cell, state) => {
    cell.dataset.state = cell.previousElementSibling.value = state;
    cell.setAttribute("aria-label", `${cell.dataset.when}: ${names[state]}`);
  };
  let brush = null;

  // A finger marks on a tap and not on touching down, so that the page can still be scrolled.
  table.addEventListener("pointerdown", (event) => {
    brush = null;
    if (event.pointerType !== "touch" && event.target.matches(".swatch")) mark(event.target, (brush = next(event.target)));
  });
  table.addEventListener("pointerover", (event) => {
    if (brush !== null && event.buttons && event.target.matches(".swatch")) mark(event.target, brush);
  });
  table.addEventListener("click", ({ target, detail }) => {
    if (target.matches(".swatch") && (brush === null || detail === 0)) mark(target, next(target));
    if (target.dataset.day) {
      const column = Number(target.dataset.day) + 1;
      const state = next(at(1, column));
      for (let row = 1; row < table.rows.length; row++) mark(at(row, column), state);
    }
  });
  table.addEventListener("keydown", (event) => {
    const [down, right] = STEPS[event.key] ?? [];
    const cell = event.target.parentElement;
    const other = down !== undefined && event.target.matches(".swatch") && at(cell.parentElement.rowIndex + down, cell.cellIndex + right);
    if (other) {
      event.preventDefault();
      [event.target.tabIndex, other.tabIndex] = [-1, 0];
      other.focus();
    }
  });
}
