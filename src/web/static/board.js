// Moving a lesson: select or drag it, see each other place with its price, and pick one.
const board = document.querySelector(".board");
const form = document.getElementById("placing");
const DRAG_THRESHOLD = 5; // pixels

if (board) {
  const hint = document.getElementById("hint");
  const invitation = hint.textContent;
  const rooms = JSON.parse(board.dataset.rooms);
  // The grid lines at which each day (or room) and each slot begins, and then the last. Either may take several tracks.
  const edges = (starts, tracks) => [...JSON.parse(starts), Number(board.style.getPropertyValue(tracks)) + 1].map((track) => track + 1);
  const lines = edges(board.dataset.lines, rooms.length ? "--rows" : "--columns");
  const slots = edges(board.dataset.slots, rooms.length ? "--columns" : "--rows");
  const action = (name) => form.querySelector(`[name=action][value=${name}]`);
  let restingHint = invitation; // shown while no target is pointed at
  let selected = null;
  let offered = Promise.resolve();

  function clear() {
    board.querySelectorAll(".target").forEach((target) => target.remove());
    selected?.setAttribute("aria-pressed", "false");
    selected = null;
    action("pin").hidden = action("unpin").hidden = true;
    hint.textContent = restingHint = invitation;
  }

  function targetFor(move, lesson) {
    const target = Object.assign(document.createElement("button"), { type: "button", textContent: move.label, title: move.why });
    target.className = `target ${move.cost === null ? "barred" : move.cost > 0 ? "dearer" : ""}`;
    target.setAttribute("aria-label", `${move.label} ${move.why}`);
    const room = rooms.indexOf(move.room);
    target.style.gridArea = rooms.length
      ? `${lines[room]} / ${slots[move.start]} / ${lines[room + 1]} / ${slots[move.start + Number(lesson.dataset.length)] ?? -1}`
      : `${slots[move.start]} / ${lines[move.day]} / ${slots[move.start + 1]} / ${lines[move.day + 1]}`;
    if (move.cost === null) target.tabIndex = -1;
    for (const event of ["focus", "pointerenter"]) target.addEventListener(event, () => (hint.textContent = move.why));
    target.addEventListener("click", () => {
      hint.textContent = move.why;
      if (move.cost === null) return;
      form.elements.target.value = move.target;
      sessionStorage.scrolled = scrollY;
      form.requestSubmit(action("move"));
    });
    return target;
  }

  async function select(lesson) {
    clear();
    selected = lesson;
    lesson.setAttribute("aria-pressed", "true");
    const { section, index } = lesson.dataset;
    [form.elements.section.value, form.elements.index.value] = [section, index];
    action(lesson.dataset.pinned ? "unpin" : "pin").hidden = false;
    const query = new URLSearchParams({ section, index, seen: form.elements.seen.value, of: form.elements.of.value });
    const answer = await (await fetch(`${form.dataset.moves}?${query}`)).json();
    if (selected !== lesson) return;
    hint.textContent = restingHint = answer.error || answer.hint || invitation;
    if (!answer.error) lesson.after(...answer.moves.map((move) => targetFor(move, lesson))); // so that Tab goes on to them
  }

  function drag(lesson, start) {
    let ghost = null;
    const under = (event) => document.elementsFromPoint(event.clientX, event.clientY).find((node) => node.matches(".target"));
    const over = new AbortController();
    const follow = (event) => {
      if (!ghost && Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < DRAG_THRESHOLD) return;
      ghost ??= document.body.appendChild(Object.assign(document.createElement("div"), { className: `${lesson.className} ghost`, innerHTML: lesson.innerHTML }));
      Object.assign(ghost.style, { left: `${event.clientX + 8}px`, top: `${event.clientY + 8}px` });
      board.querySelector(".over")?.classList.remove("over");
      under(event)?.classList.add("over");
      hint.textContent = under(event)?.title ?? restingHint;
    };
    const end = async (event) => {
      over.abort();
      ghost?.remove();
      await offered; // a quick drop may come before the prices do
      if (ghost && event.type === "pointerup") under(event)?.click();
    };
    addEventListener("pointermove", follow, { signal: over.signal });
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, end, { signal: over.signal });
  }

  for (const lesson of board.querySelectorAll(".lesson")) {
    lesson.addEventListener("pointerdown", (event) => {
      if (selected !== lesson) offered = select(lesson);
      drag(lesson, event);
    });
    lesson.addEventListener("click", (event) => event.detail === 0 && select(lesson)); // by keyboard
  }
  addEventListener("keydown", (event) => event.key === "Escape" && clear());
  if (sessionStorage.scrolled) scrollTo(0, Number(sessionStorage.scrolled));
  delete sessionStorage.scrolled;
}
