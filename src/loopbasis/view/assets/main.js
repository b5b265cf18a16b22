// Picking and the buttons.

// Null drops the pick and leaves the view where it is.
function pick(loop) {
  state.picked = loop;
  showPicked();
  if (loop === null) return flyTo(camera.view);
  const { back, cut } = sightOf(loop);
  byId("cut").checked = cut;
  flyTo(viewOf(loop, back));
}

function goHome() {
  pick(null);
  flyTo(camera.home);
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
byId("turning").textContent = flat ? "move" : "turn, with Shift move";
byId("all").onclick = goHome;
byId("save").onclick = savePicture;
byId("opacity").value = content.opacity;
byId("opacity").oninput = byId("names").onchange = byId("cut").onchange = () => redraw();
byId("previous").onclick = () => turnPage(table.page - 1);
byId("next").onclick = () => turnPage(table.page + 1);
byId("page").onchange = (event) => turnPage(Math.floor(event.target.value) - 1);
document.onkeydown = onKey;
listenToGestures(byId("labels"));
new ResizeObserver(() => (plot.clientWidth !== camera.width || plot.clientHeight !== camera.height) && resize()).observe(plot);
