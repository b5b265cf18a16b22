// The table of the listed loops, its order and its pages.

const ROWS_PER_PAGE = 500;
const MOST_ROW_VERTICES = 30;

const table = { rows: [], page: 0, column: null, direction: 1 };
const separator = content.names?.some((name) => name.includes(" ")) ? ", " : " ";
const namesOf = (vertices) => vertices.map(nameOf).join(separator);

// A kind without what every loop has in common, such as "two-sided". A repair has its actions instead.
const sharedWords = (loops.kinds?.[0] ?? "").split(", ").filter((word) => loops.kinds?.every((kind) => kind.split(", ").includes(word)));
const kinds = loops.actions ?? loops.kinds?.map((kind) => kind.split(", ").filter((word) => !sharedWords.includes(word)).join(", ") || kind);

const COLUMNS = [
  { name: families ? loops.group : noun, key: (loop) => loop, text: (loop) => families?.[loop] ?? loop },
  { name: "weight", key: (loop) => loops.weights[loop], text: (loop) => brief(shownWeight(loop)) },
  { name: "edges", key: (loop) => loops.sizes[loop], text: (loop) => loops.sizes[loop] },
  ...(families ? [{ name: loops.group === noun ? "life" : noun, text: (loop) => loops.places[loop] }] : []),
  ...(kinds ? [{ name: loops.actions ? "done" : "kind", key: (loop) => kinds[loop], text: (loop) => kinds[loop] }] : []),
  { name: atoms ? "atoms" : "vertices", text: (loop) => namesOf(verticesOf(loop).slice(0, MOST_ROW_VERTICES)) },
];

function buildHeader() {
  for (const column of COLUMNS) {
    column.cell = byId("header").appendChild(element("th"));
    column.cell.appendChild(element(column.key ? "button" : "span", column.name));
    if (column.key) column.cell.onclick = () => sortBy(column, column === table.column ? -table.direction : 1);
  }
  table.column = COLUMNS[1];
}

function sortBy(column, direction) {
  Object.assign(table, { column, direction });
  for (const other of COLUMNS) other.cell.ariaSort = other !== column ? null : direction > 0 ? "ascending" : "descending";
  const { key } = column;
  table.rows = [...state.listed].sort((a, b) => direction * (key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : 0));
  showPage(Math.floor(table.rows.indexOf(state.picked) / ROWS_PER_PAGE));
  document.querySelector(".scroll").scrollTop = 0;
}

function showPage(wanted) {
  const pages = Math.max(1, Math.ceil(table.rows.length / ROWS_PER_PAGE));
  table.page = clamp(wanted || 0, 0, pages - 1);
  const rows = table.rows.slice(table.page * ROWS_PER_PAGE, (table.page + 1) * ROWS_PER_PAGE).map((loop) => {
    const row = element("tr");
    for (const column of COLUMNS) row.insertCell().textContent = column.text(loop);
    row.style.setProperty("--colour", colourOf(loop));
    return Object.assign(row, { onclick: () => pick(loop), onpointerenter: () => hover(loop), onpointerleave: () => hover(null) });
  });
  byId("rows").replaceChildren(...rows);
  byId("pager").hidden = pages === 1;
  byId("pages").textContent = pages;
  byId("page").value = table.page + 1;
  byId("previous").disabled = table.page === 0;
  byId("next").disabled = table.page === pages - 1;
  markPicked();
}

function turnPage(wanted) {
  showPage(wanted);
  byId("rows").firstChild.scrollIntoView({ block: "nearest" });
}

const pickedRow = () => byId("rows").children[table.rows.indexOf(state.picked) - table.page * ROWS_PER_PAGE];

// Tab stops at one row only. Below the table go more digits of the picked loop's weight, and all its vertices.
function markPicked() {
  const [loop, marked, rows] = [state.picked, pickedRow(), byId("rows").children];
  for (const row of rows) Object.assign(row, { ariaSelected: String(row === marked), tabIndex: row === (marked ?? rows[0]) ? 0 : -1 });
  byId("details").hidden = loop === null;
  if (loop !== null) byId("details").replaceChildren(element("b", describe(loop, MORE_DIGITS)), element("br"), namesOf(verticesOf(loop)));
}

// Brings the picked loop's row into sight, and the keyboard to it.
function showPicked() {
  if (state.picked !== null && !pickedRow()) showPage(Math.floor(table.rows.indexOf(state.picked) / ROWS_PER_PAGE));
  else markPicked();
  pickedRow()?.focus({ preventScroll: true });
  pickedRow()?.scrollIntoView({ block: "nearest" });
}

function pickNext(step) {
  document.activeElement.blur(); // so that a page number that is being typed counts
  const at = pickedRow() ? table.rows.indexOf(state.picked) + step : table.page * ROWS_PER_PAGE;
  if (table.rows.length) pick(table.rows[clamp(at, 0, table.rows.length - 1)]);
}
