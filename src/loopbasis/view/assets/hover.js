// What is under the pointer, and the tip that names it.

const REACH = 8; // pixels
const MOST_TIP_EDGES = 8;
const TIP_GAPS = [14, 30, 50, 80, 120, 180, 260]; // pixels above or below the pointer

function distanceToSide(x, y, ax, ay, bx, by) {
  const [dx, dy] = [bx - ax, by - ay];
  const share = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(ax + share * dx - x, ay + share * dy - y);
}

function encloses(corners, x, y) {
  const crosses = (a, b) => a.y > y !== b.y > y && x < a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x);
  return corners.filter((corner, i) => crosses(corners.at(i - 1), corner)).length % 2 === 1;
}

// The item with the least measure below `limit`, or null.
function least(items, measure, limit) {
  let best = null;
  for (const item of items) {
    const value = measure(item);
    if (value < limit) [best, limit] = [item, value];
  }
  return best;
}

// The nearest loop, with a preference for one around the pointer. Failing that, the smallest one around it.
function loopAt(x, y, reach = REACH) {
  const near = picture.shapes.filter(({ box }) => Math.max(box.left - x, x - box.right, box.top - y, y - box.bottom) < reach + REACH);
  const around = new Set(near.filter(({ corners }) => corners && encloses(corners, x, y)));
  const behind = (hidden) => (hidden ? 2 : 0); // what is in front wins a close call
  const distance = ({ corners, ...dot }) => {
    if (!corners) return Math.hypot(dot.x - x, dot.y - y) - 2 + behind(dot.hidden);
    const toSide = (a, b) => distanceToSide(x, y, a.x, a.y, b.x, b.y) + behind(a.hidden);
    return corners.reduce((best, corner, i) => Math.min(best, toSide(corners.at(i - 1), corner)), Infinity);
  };
  const close = near.filter((shape) => distance(shape) < reach);
  const nearest = least(close, (shape) => distance(shape) / (around.has(shape) ? 3 : 1), Infinity);
  return (nearest ?? least(around, ({ loop }) => Math.abs(areaOf(stepsOf(loop))), Infinity))?.loop ?? null;
}

function distanceToEdge(edge, x, y) {
  let best = Infinity;
  for (let at = edges.start[edge], past = edges.start[edge + 1]; at < past; at++) {
    const [a, b] = [edges.points[at], at + 1 < past ? edges.points[at + 1] : edges.heads[edge]];
    best = Math.min(best, distanceToSide(x, y, X[a], Y[a], X[b], Y[b]));
  }
  return best;
}

function vertexLines(vertex) {
  const around = edges ? edgesAt(vertex) : [];
  const line = (edge) => `to ${nameOf(tailOf(edge) + edges.heads[edge] - vertex)}: ${trimmed(edges.weights[edge])}`;
  const more = around.length > MOST_TIP_EDGES ? [`and ${around.length - MOST_TIP_EDGES} more`] : [];
  const name = content.names ? nameOf(vertex) : `Vertex ${vertex}`;
  return [element("b", name), ...around.slice(0, MOST_TIP_EDGES).map(line), ...more];
}

const edgeLines = (edge) => [element("b", `${nameOf(tailOf(edge))} – ${nameOf(edges.heads[edge])}`), `weight ${trimmed(edges.weights[edge])}`];

// Marks a loop, a vertex or an edge on the layer below the labels. Null clears it.
function hover(loop, vertex = null, edge = null) {
  const pen = cleared("glow");
  const shape = loop === null ? null : picture.shapes.find((other) => other.loop === loop);
  if (shape && loop !== state.picked) drawBold(pen, shape, Math.max(picture.width + 1, 3));
  if (vertex !== null) disc(pen, X[vertex], Y[vertex], atoms ? atomRadius() + 2 : 7, "transparent", INK);
  if (edge !== null) {
    Object.assign(pen, { strokeStyle: INK, lineWidth: 2.5 });
    pen.beginPath();
    for (const point of pathOf(edge)) pen.lineTo(X[point], Y[point]);
    pen.stroke();
  }
  byId("labels").classList.toggle("over", loop !== null);
  byId("tip").hidden = true;
}

function hoverAt(x, y) {
  const loop = loopAt(x, y);
  const candidates = edges ? shown : loop !== null && loop === state.picked ? verticesOf(loop) : [];
  const vertex = least(candidates, (point) => Math.hypot(X[point] - x, Y[point] - y), REACH);
  const edge = edges && vertex === null ? least(edges.heads.keys(), (other) => distanceToEdge(other, x, y), REACH / 2) : null;
  hover(loop, vertex, edge);

  const lines = [...(vertex !== null ? vertexLines(vertex) : edge !== null ? edgeLines(edge) : [])];
  if (loop !== null) lines.push(describe(loop));
  const tip = byId("tip");
  tip.replaceChildren(...lines.map(() => element("div")));
  lines.forEach((line, i) => tip.children[i].append(line));
  tip.hidden = !lines.length;
  placeTip(tip, x, y);
}

// As near to the pointer as it can be without covering a name or a weight, or leaving the picture.
function placeTip(tip, x, y) {
  const [w, h] = [tip.offsetWidth / 2, tip.offsetHeight / 2];
  const corner = (gap, [right, down]) => [clamp(x + right * (w + 14), w, camera.width - w), clamp(y + down * (h + gap), h, camera.height - h)];
  const places = TIP_GAPS.flatMap((gap) => [[1, 1], [-1, 1], [1, -1], [-1, -1]].map((way) => corner(gap, way)));
  const covered = (place) => [...picture.texts, { x, y, w: 0, h: 0 }].filter((box) => overlaps(box, ...place, w, h)).length;
  const [across, down] = least(places, covered, Infinity);
  Object.assign(tip.style, { left: `${across - w}px`, top: `${down - h}px` });
}
