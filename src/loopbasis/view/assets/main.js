// Picking, the keys and the buttons.

// Null drops the pick and leaves the view where it is.
function pick(loop) {
  state.picked = loop;
  showPicked();
  flyTo(loop === null ? camera.view : viewOf(loop));
}

function goHome() {
  pick(null);
  flyTo(camera.home);
}

function onKey(event) {
  if (event.key === "Escape") return goHome();
  const typing = event.target.matches("input:not([type=checkbox])");
  const action = {
    ArrowDown: () => pickNext(1),
    ArrowUp: () => pickNext(-1),
    "+": () => zoom(1.5),
    "-": () => zoom(1 / 1.5),
  }[event.key];
  if (!action || typing || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

function showWarnings() {
  const box = byId("warnings");
  box.hidden = !content.notes.length;
  box.firstElementChild.textContent = counted(content.notes.length, "warning");
  box.lastElementChild.append(...content.notes.map((note) => element("li", note)));
}

showWarnings();
buildHeader();
buildChart();
resize();
filter();
byId("surface").hidden = !surface;
byId("naming").hidden = !edges;
byId("all").onclick = goHome;
byId("save").onclick = savePicture;
byId("opacity").value = content.opacity;
byId("opacity").oninput = byId("names").onchange = () => redraw();
byId("previous").onclick = () => showPage(table.page - 1);
byId("next").onclick = () => showPage(table.page + 1);
byId("page").onchange = (event) => showPage(Math.floor(event.target.value) - 1);
document.onkeydown = onKey;
listenToGestures(byId("glow"));
new ResizeObserver(() => (plot.clientWidth !== camera.width || plot.clientHeight !== camera.height) && resize()).observe(plot);
