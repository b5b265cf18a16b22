// A graph's edges, vertices, names and weights, and a molecule's bonds and atoms.

const MOST_NAMED = 80; // vertices in sight. With more, only the picked cycle's are named.
const MOST_DOTTED = 1500;
const LONGEST_NAME = 28;
const INK = "#1c2330";
const FAINT = "#5b6473";
const FONT = "system-ui, sans-serif";
const ELEMENT_COLOURS = { C: INK, H: FAINT, N: "#2450d8", O: "#d62222", S: "#a88600", P: "#d96c00", F: "#1c9a3c", Cl: "#1c9a3c", Br: "#9a3324", I: "#7d1fa3" };

const edgeCount = edges?.heads.length ?? 0;
const weighted = edges?.weights.some((weight) => weight !== 1);
const tailOf = (edge) => edges.points[edges.start[edge]];
const pathOf = (edge) => [...edges.points.subarray(edges.start[edge], edges.start[edge + 1]), edges.heads[edge]];

// The median length of an edge, from a sample.
const typicalEdge = (() => {
  const lengths = [];
  for (let edge = 0; edge < edgeCount; edge += Math.ceil(edgeCount / 1000)) {
    const path = pathOf(edge);
    lengths.push(Math.hypot(...minus(pointAt(path[0]), pointAt(path[1]))) * (path.length - 1));
  }
  return lengths.sort((a, b) => a - b)[lengths.length >> 1] || 0.2;
})();

const edgePixels = () => typicalEdge * pixelsPerUnit();
const atomRadius = () => clamp(edgePixels() / 5, 2, 12);

function drawEdges(pen, stride) {
  pen.strokeStyle = atoms ? "#3b4352" : "#98a0ad";
  pen.lineWidth = clamp(edgePixels() / 30, 0.8, 1.6);
  pen.beginPath();
  for (let edge = 0; edge < edgeCount; edge += stride) {
    const [tail, head] = [tailOf(edge), edges.heads[edge]];
    if (atoms) traceBond(pen, tail, head, atoms.orders[edge]);
    else {
      pen.moveTo(X[tail], Y[tail]);
      for (let at = edges.start[edge] + 1; at < edges.start[edge + 1]; at++) pen.lineTo(X[edges.points[at]], Y[edges.points[at]]);
      pen.lineTo(X[head], Y[head]);
    }
    if (edge % 500 < stride) { // a long path that crosses itself is slow to draw
      pen.stroke();
      pen.beginPath();
    }
  }
  pen.stroke();
}

// A line for each unit of the order, and a dashed one for a half.
function traceBond(pen, tail, head, order) {
  const [dx, dy, lines] = [X[head] - X[tail], Y[head] - Y[tail], clamp(Math.ceil(order), 1, 4)];
  for (let line = 0; line < lines; line++) {
    const aside = ((line - (lines - 1) / 2) * atomRadius()) / 2.4 / (Math.hypot(dx, dy) || 1);
    const [x, y, pieces] = [X[tail] - dy * aside, Y[tail] + dx * aside, line + 1 > order ? 9 : 1];
    for (let piece = 0; piece < pieces; piece += 2) {
      pen.moveTo(x + (dx * piece) / pieces, y + (dy * piece) / pieces);
      pen.lineTo(x + (dx * (piece + 1)) / pieces, y + (dy * (piece + 1)) / pieces);
    }
  }
}

function disc(pen, x, y, radius, fill, outline, width = 1.5) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: fill, strokeStyle: outline, lineWidth: width });
  pen.fill();
  if (outline) pen.stroke();
}

function drawAtom(pen, atom) {
  const [radius, caption] = [atomRadius(), atoms.captions[atom]];
  const colour = ELEMENT_COLOURS[atoms.elements[atom]] ?? "#a0458f";
  if (radius < 5) return disc(pen, X[atom], Y[atom], radius, colour);
  pen.font = `${caption === "C" ? 400 : 700} ${1.3 * radius}px ${FONT}`;
  const half = Math.max(radius * 0.85, pen.measureText(caption).width / 2 + 2);
  pen.beginPath();
  pen.roundRect(X[atom] - half, Y[atom] - radius * 0.85, 2 * half, 1.7 * radius, radius);
  pen.fillStyle = "white";
  pen.fill();
  pen.fillStyle = colour;
  pen.fillText(caption, X[atom], Y[atom] + 1);
}

// A box has a centre, and half its width and height.
const overlaps = (box, x, y, w, h) => Math.abs(box.x - x) <= box.w + w && Math.abs(box.y - y) <= box.h + h;

function boxOver(overlay) {
  const { left, top, width, height } = overlay.getBoundingClientRect();
  return { x: left + width / 2, y: top + height / 2, w: width / 2, h: height / 2 };
}

// Writes texts where they meet no earlier one, and no button or hint. `written` lists them with their boxes.
class Lettering {
  written = [];
  overlays = Array.from(plot.querySelectorAll("#tools > *, #hints > *"), boxOver);

  constructor(pen) {
    this.pen = pen;
  }

  // `places` turns half the text's width and height into the centres to try, best first.
  write(text, size, colour, places) {
    const { pen } = this;
    pen.font = `${size}px ${FONT}`;
    const [w, h] = [pen.measureText(text).width / 2 + 2, size / 2 + 1];
    const free = ([x, y]) => ![...this.overlays, ...this.written].some((box) => overlaps(box, x, y, w, h));
    const inside = ([x, y]) => [clamp(x, w, camera.width - w), clamp(y, h, camera.height - h)];
    const [x, y] = places(w, h).map(inside).find(free) ?? [];
    if (x === undefined) return;
    this.written.push({ text, x, y, w, h });
    pen.beginPath();
    pen.roundRect(x - w, y - h, 2 * w, 2 * h, 4);
    pen.fillStyle = "white";
    pen.fill();
    pen.fillStyle = colour;
    pen.fillText(text, x, y);
  }
}

let edgesByVertex;

function edgesAt(vertex) {
  if (!edgesByVertex) {
    edgesByVertex = Array.from({ length: content.vertexCount }, () => []);
    for (let edge = 0; edge < edgeCount; edge++) {
      for (const end of new Set([tailOf(edge), edges.heads[edge]])) edgesByVertex[end].push(edge);
    }
  }
  return edgesByVertex[vertex];
}

// The middles of the gaps between the edges at a vertex, as angles, widest first.
function openings(vertex) {
  const towards = (point) => Math.atan2(Y[point] - Y[vertex], X[point] - X[vertex]);
  const neighbours = (path) => [path[0] === vertex && path[1], path.at(-1) === vertex && path.at(-2)];
  const beside = edgesAt(vertex).slice(0, 50).map(pathOf).flatMap(neighbours).filter((point) => point !== false);
  const angles = beside.map(towards).sort((a, b) => a - b);
  const gaps = angles.map((angle, i) => [angle, (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle]);
  return [...gaps.sort((a, b) => b[1] - a[1]).map(([angle, gap]) => angle + gap / 2), -Math.PI / 2, Math.PI / 2];
}

function writeName(lettering, vertex) {
  const letters = Array.from(atoms ? String(vertex) : nameOf(vertex));
  const text = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : letters.join("");
  const gap = atoms ? atomRadius() * (atoms.captions[vertex].length > 1 ? 1.35 : 0.85) : 7;
  const at = (angle, w, h) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [X[vertex] + gap * cos + w * clamp(1.6 * cos, -1, 1), Y[vertex] + gap * sin + h * clamp(1.6 * sin, -1, 1)];
  };
  lettering.write(text, atoms ? 10 : 13, atoms ? FAINT : INK, (w, h) => openings(vertex).map((angle) => at(angle, w, h)));
}

function writeWeight(lettering, edge) {
  const path = pathOf(edge);
  const [a, b] = [path[(path.length - 1) >> 1], path[path.length >> 1]];
  const long = Math.hypot(X[path[0]] - X[b], Y[path[0]] - Y[b]) > 40;
  const along = (share) => [X[a] + share * (X[b] - X[a]), Y[a] + share * (Y[b] - Y[a])];
  const inSight = ([x, y]) => x > 0 && y > 0 && x < camera.width && y < camera.height;
  if (long) lettering.write(trimmed(edges.weights[edge]), 12, FAINT, () => [0.5, 0.35, 0.65].map(along).filter(inSight));
}

// Returns the texts that found room.
function drawVertices(pen) {
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  const inSight = Array.from(shown.filter(onScreen));
  const few = inSight.length <= MOST_NAMED;
  const picked = state.picked === null ? [] : verticesOf(state.picked).filter(onScreen);
  for (const vertex of inSight.length <= MOST_DOTTED ? inSight.sort((a, b) => Z[a] - Z[b]) : picked) {
    if (atoms) drawAtom(pen, vertex);
    else disc(pen, X[vertex], Y[vertex], few ? 4.5 : 1.8, INK, few ? "white" : null);
  }

  const lettering = new Lettering(pen);
  if (!byId("names").checked) return [];
  const named = new Set([...(picked.length <= MOST_NAMED ? picked : []), ...(few ? inSight : [])]);
  for (const vertex of named) writeName(lettering, vertex);
  if (weighted) {
    const ofPicked = () => Array.from(loops.darts.subarray(loops.start[state.picked], loops.start[state.picked + 1]), (dart) => dart >> 1);
    const around = new Set(few ? inSight.flatMap(edgesAt) : []);
    const chosen = new Set([...(named.size && picked.length ? ofPicked() : []), ...(around.size <= 2 * MOST_NAMED ? around : [])]);
    for (const edge of chosen) writeWeight(lettering, edge);
  }
  return lettering.written;
}
