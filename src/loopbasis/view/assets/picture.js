// Puts the layers together, at most once for each frame.

const DRAFT_STEPS = 20_000; // while the view moves, no more than about this many steps or edges are drawn
const REST_MILLISECONDS = 150;

// What the last frame showed.
const picture = { shapes: [], texts: [], width: 1, requested: false, moving: false, rest: 0 };

const isCut = () => state.picked !== null && byId("cut").checked;

function cleared(id) {
  const canvas = byId(id);
  const [width, height] = [camera.width, camera.height].map((pixels) => Math.ceil(pixels * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  pen.setTransform(width / camera.width, 0, 0, height / camera.height, 0, 0);
  pen.clearRect(0, 0, camera.width, camera.height);
  return Object.assign(pen, { lineJoin: "round", lineCap: "round" });
}

function redraw({ moving = false } = {}) {
  plot.ariaBusy = "true";
  picture.moving = moving;
  clearTimeout(picture.rest);
  if (!picture.requested) requestAnimationFrame(draw);
  picture.requested = true;
}

function draw() {
  picture.requested = false;
  const strideFor = (count) => (picture.moving ? Math.ceil(count / DRAFT_STEPS) || 1 : 1);
  const [edgeStride, loopStride] = [edgeCount, state.listed.reduce((sum, loop) => sum + loops.sizes[loop], 0)].map(strideFor);
  const pen = cleared("picture");
  hover(null);
  project();
  pen.fillStyle = "white";
  pen.fillRect(0, 0, camera.width, camera.height);
  if (surface) {
    const ball = isCut() ? ballAround(state.picked) : null;
    pen.drawImage(surface.render(ball, Number(byId("opacity").value)), 0, 0, camera.width, camera.height);
  } else if (edges) drawEdges(pen, edgeStride);
  else drawCloud(pen);

  const which = state.listed.filter((loop, at) => at % loopStride === 0 && loop !== state.picked);
  const width = (picture.width = lineWidth(state.listed.length));
  picture.shapes = shapesOf(state.picked === null ? which : [state.picked, ...which], width);
  const bold = picture.shapes.find((shape) => shape.loop === state.picked);
  drawLoops(pen, picture.shapes.filter((shape) => shape !== bold), width);
  if (bold) drawBold(pen, bold, Math.max(width + 1.5, 4));
  writeKey();
  if (edges) picture.texts = drawVertices(cleared("labels"));

  if (camera.flying) return;
  if (edgeStride > 1 || loopStride > 1) picture.rest = setTimeout(redraw, REST_MILLISECONDS);
  else plot.ariaBusy = "false";
}

// A mesh's vertices stand in for its faces in a browser without WebGL.
function drawCloud(pen) {
  pen.fillStyle = "#98a0ad";
  for (let i = 0; i < shown.length; i += Math.ceil(shown.length / DRAFT_STEPS)) pen.fillRect(X[shown[i]], Y[shown[i]], 1.2, 1.2);
}

function writeKey() {
  const whole = state.picked === null;
  const marked = picture.shapes.filter((shape) => whole || shape.loop === state.picked);
  const dots = marked.some((shape) => !shape.corners);
  const hidden = marked.some((shape) => shape.hidden || shape.corners?.some((corner) => corner.hidden));
  const lines = [
    !surface && !edges && "This browser has no WebGL 2, so only the surface's vertices are drawn.",
    isCut() && `The surface in front of the ${noun} is cut away, along the dark line.`,
    whole && dots && `A dot is a small ${noun}.`,
    hidden && `${!whole ? "Dashed" : dots ? "Hollow or thin" : "Thin"} means behind the surface.`,
    whole && state.listed.length && `Click a ${noun} to pick it.`,
  ];
  byId("key").textContent = lines.filter(Boolean).join(" ");
  byId("cutting").hidden = !surface || whole;
}

function resize() {
  const atHome = camera.view === camera.home;
  [camera.width, camera.height] = [plot.clientWidth || 1, plot.clientHeight || 1];
  camera.home = homeView();
  if (atHome) camera.view = camera.home;
  redraw();
}

function savePicture() {
  const { width, height } = byId("picture");
  const whole = Object.assign(element("canvas"), { width, height });
  for (const id of ["picture", "labels"]) whole.getContext("2d").drawImage(byId(id), 0, 0);
  Object.assign(element("a"), { download: "loops.png", href: whole.toDataURL() }).click();
}
